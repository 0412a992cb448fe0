package org.clmd.core.internal.backend;

import java.util.Arrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;

/**
 * Folds rows into a triangular factor by blocked Householder reflections. This is the automatic
 * estimator's inner loop, and no Java library runs it on SIMD or uses the triangle's zeros.
 */
final class QrUpdate {
  private static final int PANEL = 16;
  private static final int ROWS = 256;

  /** A smaller sum of squares has lost digits to underflow, and its column is taken as zero. */
  private static final double NEGLIGIBLE = 1e-280;

  private final Loops loops;
  private final int width;
  private final Matrix r;
  private final Matrix block;

  /** The reflectors of a panel, one in each row, without their leading one. */
  private final Matrix v = Matrix.zeros(PANEL, ROWS);

  /** The panel's reflections together are I + V T Vᵀ. */
  private final Matrix t = Matrix.zeros(PANEL, PANEL);

  private final Matrix projection;
  private final Matrix update;

  private QrUpdate(Loops loops, int columns, int rows) {
    this.loops = loops;
    width = (columns + PANEL - 1) / PANEL * PANEL;
    r = Matrix.zeros(width, width);
    // The odd half vector keeps rows from sharing cache sets.
    block = Matrix.zeros(Math.min(rows, ROWS), width + 8);
    projection = Matrix.zeros(PANEL, width + 8);
    update = Matrix.zeros(PANEL, width + 8);
  }

  static Matrix of(Loops loops, Matrix triangle, Matrix rows) {
    int columns = triangle.columns();
    if (triangle.rows() != columns || rows.columns() != columns) {
      throw new InvalidInputException("the triangle must be square and as wide as the rows");
    }
    double unit = Math.max(Decompositions.unit(triangle), Decompositions.unit(rows));
    QrUpdate qr = new QrUpdate(loops, columns, rows.rows());
    for (int i = 0; i < columns; i++) {
      loops.axpy(
          1 / unit, triangle.data(), i * columns + i, qr.r.data(), i * qr.width + i, columns - i);
    }
    for (int first = 0; first < rows.rows(); first += ROWS) {
      int count = Math.min(ROWS, rows.rows() - first);
      Arrays.fill(qr.block.data(), 0);
      for (int i = 0; i < count; i++) {
        loops.axpy(
            1 / unit,
            rows.data(),
            (first + i) * columns,
            qr.block.data(),
            i * qr.block.columns(),
            columns);
      }
      qr.absorb(count);
    }
    Matrix result = Matrix.zeros(columns, columns);
    for (int i = 0; i < columns; i++) {
      loops.axpy(unit, qr.r.data(), i * qr.width + i, result.data(), i * columns + i, columns - i);
    }
    return result;
  }

  private void absorb(int count) {
    for (int k = 0; k < width; k += PANEL) {
      int depth = gather(k, count);
      if (depth > 0) {
        for (int j = 0; j < PANEL; j++) {
          reflect(k, j, loops.pad(depth));
        }
        applyPanel(k, depth);
      }
    }
  }

  /** Copies the panel, and returns how many rows it has before its trailing zeros. */
  private int gather(int k, int count) {
    Arrays.fill(v.data(), 0);
    int depth = 0;
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < PANEL; j++) {
        double value = block.get(i, k + j);
        v.set(j, i, value);
        depth = value == 0 ? depth : i + 1;
      }
    }
    return depth;
  }

  /** Clears column j of the panel, and extends T. */
  private void reflect(int k, int j, int depth) {
    double[] data = v.data();
    int at = j * ROWS;
    double squares = loops.dot(data, at, data, at, depth);
    double tau = 0;
    if (squares > NEGLIGIBLE) {
      double head = r.get(k + j, k + j);
      double norm = -Math.copySign(Math.sqrt(head * head + squares), head);
      tau = (norm - head) / norm;
      r.set(k + j, k + j, norm);
      double scale = 1 / (head - norm);
      for (int i = at; i < at + depth; i++) {
        data[i] *= scale;
      }
    }
    for (int l = j + 1; l < PANEL; l++) {
      double amount = tau * (r.get(k + j, k + l) + loops.dot(data, at, data, l * ROWS, depth));
      r.set(k + j, k + l, r.get(k + j, k + l) - amount);
      loops.axpy(-amount, data, at, data, l * ROWS, depth);
    }
    extend(j, tau, depth);
  }

  /** T is kept transposed, so that row j gives the weight of each projection in update j. */
  private void extend(int j, double tau, int depth) {
    Arrays.fill(t.data(), j * PANEL, (j + 1) * PANEL, 0);
    for (int l = 0; l < j; l++) {
      double overlap = loops.dot(v.data(), l * ROWS, v.data(), j * ROWS, depth);
      loops.axpy(-tau * overlap, t.data(), l * PANEL, t.data(), j * PANEL, PANEL);
    }
    t.set(j, j, -tau);
  }

  private void applyPanel(int k, int depth) {
    int from = k + PANEL;
    int rest = width - from;
    for (int j = 0; j < PANEL; j++) {
      System.arraycopy(
          r.data(), (k + j) * width + from, projection.data(), j * projection.columns(), rest);
    }
    Strided reflectors = Strided.of(v, 0, 0);
    loops.multiplyAdd(
        PANEL, depth, rest, reflectors, Strided.of(block, 0, from), Strided.of(projection, 0, 0));
    Arrays.fill(update.data(), 0);
    loops.multiplyAdd(
        PANEL,
        PANEL,
        rest,
        Strided.of(t, 0, 0),
        Strided.of(projection, 0, 0),
        Strided.of(update, 0, 0));
    for (int j = 0; j < PANEL; j++) {
      loops.axpy(1, update.data(), j * update.columns(), r.data(), (k + j) * width + from, rest);
    }
    loops.multiplyAdd(
        depth,
        PANEL,
        rest,
        reflectors.transpose(),
        Strided.of(update, 0, 0),
        Strided.of(block, 0, from));
  }
}
