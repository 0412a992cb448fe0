package org.clmd.core.internal.backend;

import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;

/** Matrix products, blocked for the cache. */
final class Products {
  private static final int ROWS = 48;
  private static final int BAND = 16;
  static final int DEPTH = 128;

  /** Below this many multiplications, starting a thread costs more than it saves. */
  private static final double PARALLEL_WORK = 5e7;

  private Products() {}

  static Matrix multiply(Loops loops, Matrix a, Matrix b, Execution execution) {
    if (a.columns() != b.rows()) {
      throw new InvalidInputException(
          "cannot multiply " + a.columns() + " columns into " + b.rows() + " rows");
    }
    Matrix c = Matrix.zeros(a.rows(), b.columns());
    boolean small = (double) a.data().length * b.columns() < PARALLEL_WORK;
    (small ? Execution.serial() : execution)
        .forEach(
            (a.rows() + ROWS - 1) / ROWS,
            task -> {
              int i = task * ROWS;
              for (int k = 0; k < a.columns(); k += DEPTH) {
                loops.multiplyAdd(
                    Math.min(ROWS, a.rows() - i),
                    Math.min(DEPTH, a.columns() - k),
                    b.columns(),
                    Strided.of(a, i, k),
                    Strided.of(b, k, 0),
                    Strided.of(c, i, 0));
              }
            });
    return c;
  }

  /**
   * Returns aᵀ a, in bands of columns from the diagonal down. A task takes every so many bands, and
   * gives each the same rows of a in turn, while those are in the cache.
   */
  static Matrix crossProduct(Loops loops, Matrix a, Execution execution) {
    int n = a.columns();
    Matrix c = Matrix.zeros(n, n);
    boolean small = (double) a.data().length * n / 2 < PARALLEL_WORK;
    int tasks = small ? 1 : Math.min(execution.threads(), (n + BAND - 1) / BAND);
    execution.forEach(
        tasks,
        task -> {
          for (int k = 0; k < a.rows(); k += DEPTH) {
            // This lets an interrupt end the product.
            Execution.serial().report(0);
            for (int j = task * BAND; j < n; j += tasks * BAND) {
              Strided part = Strided.of(a, k, j);
              loops.multiplyAdd(
                  n - j,
                  Math.min(DEPTH, a.rows() - k),
                  Math.min(BAND, n - j),
                  part.transpose(),
                  part,
                  Strided.of(c, j, j));
            }
          }
        });
    mirror(c.data(), n);
    return c;
  }

  /** Copies the lower triangle over the upper, a band at a time for the cache's sake. */
  private static void mirror(double[] c, int n) {
    for (int first = 0; first < n; first += BAND) {
      for (int i = first + 1; i < n; i++) {
        for (int j = first; j < Math.min(i, first + BAND); j++) {
          c[j * n + i] = c[i * n + j];
        }
      }
    }
  }
}
