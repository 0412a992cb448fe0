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

  /** Returns aᵀ a. Each task sums one band of columns, from the diagonal down. */
  static Matrix crossProduct(Loops loops, Matrix a, Execution execution) {
    int n = a.columns();
    Matrix c = Matrix.zeros(n, n);
    boolean small = (double) a.data().length * n / 2 < PARALLEL_WORK;
    (small ? Execution.serial() : execution)
        .forEach(
            (n + BAND - 1) / BAND,
            task -> {
              int j = task * BAND;
              int width = Math.min(BAND, n - j);
              for (int k = 0; k < a.rows(); k += DEPTH) {
                Strided part = Strided.of(a, k, j);
                loops.multiplyAdd(
                    n - j,
                    Math.min(DEPTH, a.rows() - k),
                    width,
                    part.transpose(),
                    part,
                    Strided.of(c, j, j));
              }
              for (int column = j; column < j + width; column++) {
                for (int i = column + 1; i < n; i++) {
                  c.set(column, i, c.get(i, column));
                }
              }
            });
    return c;
  }
}
