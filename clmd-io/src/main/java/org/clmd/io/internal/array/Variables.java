package org.clmd.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a file of arrays holds, by path: {@code a.b} in a struct, {@code a(2).b}, {@code c{2}}. */
public final class Variables {
  /** Bounds on a tree that a damaged file could make endless. */
  private static final int MAX_DEPTH = 32;

  private static final int MAX_NODES = 200_000;
  private static final int MAX_PATH = 1024;

  /** Longer text is no signal's name. */
  static final int MAX_TEXT = 256;

  final Map<String, NumericArray> arrays = new LinkedHashMap<>();
  final Map<String, String> texts = new HashMap<>();

  /** What is not read, each as "name (kind)". */
  final List<String> skipped = new ArrayList<>();

  private int nodes;

  Variables() {}

  /** Counts one more array, struct or cell. */
  void visit(String path, int depth) throws IOException {
    if (depth > MAX_DEPTH || path.length() > MAX_PATH) {
      throw new IOException(
          "its variables are nested more than 32 deep, or have a path of over 1024 characters");
    }
    if (++nodes > MAX_NODES) {
      throw new IOException("it has more than 200,000 variables and fields; save just the signals");
    }
  }

  void skip(String path, String kind) {
    skipped.add(path + " (" + kind + ")");
  }

  /** Returns the path of a field in element k, from 0, of a struct array of the given size. */
  static String field(String path, long k, long size, String name) {
    return path.isEmpty() ? name : path + (size == 1 ? "" : "(" + (k + 1) + ")") + "." + name;
  }

  static String cell(String path, long k) {
    return path + "{" + (k + 1) + "}";
  }
}
