package org.clmd.core.internal.simd;

import java.util.Arrays;

/** The coordinates that a part of a kernel reads, each times a factor; none stands for all. */
@SuppressWarnings("ArrayRecordComponent") // Equal only to itself, which is all that is needed.
record View(int[] coordinates, double[] factors) {
  static final View WHOLE = new View(new int[0], new double[0]);

  boolean isWhole() {
    return coordinates.length == 0;
  }

  /** Returns the fewest coordinates that a point may have. */
  int reach() {
    return Arrays.stream(coordinates).max().orElse(-1) + 1;
  }

  int size(double[] x) {
    return isWhole() ? x.length : coordinates.length;
  }

  int coordinate(int i) {
    return isWhole() ? i : coordinates[i];
  }

  double factor(int i) {
    return isWhole() ? 1 : factors[i];
  }
}
