package org.clmd.core.internal.series;

import org.clmd.core.internal.simd.Loops;

/** One thread's means of evaluating a slab's heads at a batch of the series' points. */
final class Batch {
  /** The point in each place, which the caller fills in. */
  final int[] points;

  /** The points' coordinates. */
  final double[][] z;

  /** Row 0 is a(x), and row d is a(x) times the last head at which the exponent of axis d rose. */
  final double[][] heads;

  private final Loops loops;
  private final Slab slab;
  private int length;

  Batch(Loops loops, Slab slab, int capacity) {
    this.loops = loops;
    this.slab = slab;
    points = new int[capacity];
    z = new double[slab.before().length][capacity];
    heads = new double[z.length][capacity];
  }

  /** Takes the first {@code length} points, and goes to the head before the slab's first. */
  void load(int length) {
    this.length = length;
    Series series = slab.series();
    for (int d = 0; d < z.length; d++) {
      gather(series.z().data(), d * series.z().columns(), 1, z[d]);
    }
    gather(series.amplitudes(), 0, 1, heads[0]);
    int parent = 0;
    for (int d = z.length - 1; d > 0; d--) {
      for (int k = 0; k < slab.before()[d]; k++) {
        loops.product(heads[parent], z[d], heads[d], length);
        parent = d;
      }
    }
  }

  /** Copies data[at + step · point] for each point. */
  void gather(double[] data, int at, int step, double[] out) {
    for (int q = 0; q < length; q++) {
      out[q] = data[at + step * points[q]];
    }
  }

  /** Moves on to a run, and returns a(x) times its head. */
  double[] head(Monomials.Run run) {
    if (run.axis() > 0) {
      loops.product(heads[run.parent()], z[run.axis()], heads[run.axis()], length);
    }
    return heads[run.axis()];
  }
}
