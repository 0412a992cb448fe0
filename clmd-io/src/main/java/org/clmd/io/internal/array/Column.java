package org.clmd.io.internal.array;

import java.util.function.IntToDoubleFunction;

/**
 * One signal of an array.
 *
 * @param path that of its array
 * @param suffix its number within a matrix, or ""
 */
record Column(String path, String suffix, int length, IntToDoubleFunction values) {
  String name() {
    return path + suffix;
  }
}
