package org.clmd.core.internal.series;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;

/** One thread's means of evaluating a series' heads at a batch of samples, one after another. */
final class Batch {
  /** With the rows that go with it, a batch this long stays in the L1 cache. */
  static final int CAPACITY = 256;

  /** The sample in each place, which the caller fills in. */
  final int[] samples = new int[CAPACITY];

  private final Loops loops;
  private final Series series;
  private final double[][] z;

  /** Row 0 is a(x), and row d is the last head at which the exponent of axis d rose. */
  private final double[][] heads;

  private final double[] v = new double[CAPACITY];
  private final double[] squares = new double[CAPACITY];
  private int length;

  Batch(Loops loops, Series series) {
    this.loops = loops;
    this.series = series;
    z = new double[series.centre().length][CAPACITY];
    heads = new double[z.length][CAPACITY];
  }

  /** Takes the first {@code length} samples, and goes to the head with the given exponents. */
  void load(Matrix points, int length, int[] exponents) {
    this.length = length;
    double[] exponent = heads[0];
    Arrays.fill(exponent, 0, length, series.constant());
    for (double[] row : z) {
      Arrays.fill(row, 0, length, 0);
    }
    for (int i = 0; i < z.length; i++) {
      gather(points, i, series.centre()[i], v);
      for (int d = 0; d < z.length; d++) {
        loops.axpy(series.map().get(d, i), v, 0, z[d], 0, length);
      }
      loops.axpy(series.slope()[i], v, 0, exponent, 0, length);
      loops.product(v, v, squares, 0, length);
      loops.axpy(series.curvature(), squares, 0, exponent, 0, length);
    }
    loops.exp(1, exponent, heads[0], length);
    int parent = 0;
    for (int d = z.length - 1; d > 0; d--) {
      for (int k = 0; k < exponents[d]; k++) {
        loops.product(heads[parent], z[d], heads[d], 0, length);
        parent = d;
      }
    }
  }

  /** Copies a column of the samples' rows, less an offset. */
  void gather(Matrix rows, int column, double offset, double[] out) {
    double[] data = rows.data();
    for (int q = 0; q < length; q++) {
      out[q] = data[samples[q] * rows.columns() + column] - offset;
    }
  }

  /** Fills each row after the first {@code step} with z₀ times the one that many before it. */
  void raise(double[][] rows, int step) {
    for (int r = step; r < rows.length; r++) {
      loops.product(rows[r - step], z[0], rows[r], 0, length);
    }
  }

  /** Moves on to a run, and returns a(x) times its head. */
  double[] head(Monomials.Run run) {
    if (run.axis() > 0) {
      loops.product(heads[run.parent()], z[run.axis()], heads[run.axis()], 0, length);
    }
    return heads[run.axis()];
  }
}
