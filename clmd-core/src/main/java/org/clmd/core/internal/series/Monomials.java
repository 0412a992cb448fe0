package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.List;

/**
 * A set of monomials z^α that holds every divisor of its members, in the order in which each is one
 * multiplication from an earlier one.
 *
 * <p>It is a list of runs. A run is one monomial in z₁, z₂, …, its head, times 1, z₀, z₀², …. The
 * heads turn as an odometer does: one exponent rises, and those of the axes before it return to 0.
 */
final class Monomials {
  /**
   * One head and its run.
   *
   * @param axis the axis whose exponent rose, or 0 for the first head, which is 1
   * @param parent the first axis from that one on whose exponent was not 0, or 0 if there is none
   * @param scales the coefficient of each monomial of the run
   */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Run(int axis, int parent, double[] scales) {
    int length() {
      return scales.length;
    }
  }

  private final int[] exponents;
  private final List<Run> runs = new ArrayList<>();
  private int size;

  Monomials(int n) {
    exponents = new int[n];
  }

  /** Appends the run whose head follows from the last by a rise on this axis. */
  void add(int axis, double[] scales) {
    int parent = axis;
    while (parent < exponents.length && exponents[parent] == 0) {
      parent++;
    }
    runs.add(new Run(axis, parent % exponents.length, scales));
    turn(exponents, axis);
    size += scales.length;
  }

  private static void turn(int[] exponents, int axis) {
    for (int d = 0; d < axis; d++) {
      exponents[d] = 0;
    }
    exponents[axis] += axis == 0 ? 0 : 1;
  }

  List<Run> runs() {
    return runs;
  }

  int size() {
    return size;
  }

  /** Returns the exponents of the head that comes before this run's. */
  int[] before(int run) {
    int[] head = new int[exponents.length];
    runs.subList(0, run).forEach(earlier -> turn(head, earlier.axis));
    return head;
  }
}
