package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;
import org.clmd.core.internal.simd.Strided;

/** Slices of dense matrices and triangular solves: what is too cheap to hand to a backend. */
public final class Dense {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** Gives an entry from its row and column. */
  @FunctionalInterface
  public interface Entries {
    double at(int i, int j);
  }

  private Dense() {}

  public static Matrix tabulate(int rows, int columns, Entries entries) {
    Matrix result = Matrix.zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.set(i, j, entries.at(i, j));
      }
    }
    return result;
  }

  public static double[] tabulate(int count, IntToDoubleFunction entries) {
    double[] result = new double[count];
    Arrays.setAll(result, entries);
    return result;
  }

  public static Matrix identity(int size) {
    Matrix result = Matrix.zeros(size, size);
    for (int i = 0; i < size; i++) {
      result.set(i, i, 1);
    }
    return result;
  }

  public static Matrix row(double... values) {
    return Matrix.wrap(1, values.length, values);
  }

  public static Matrix column(double... values) {
    return Matrix.wrap(values.length, 1, values);
  }

  /** Returns the given rows of a. */
  public static Matrix rows(Matrix a, int... rows) {
    return tabulate(rows.length, a.columns(), (i, j) -> a.get(rows[i], j));
  }

  /** Returns at most {@code count} rows of a, evenly spaced. */
  public static Matrix spreadRows(Matrix a, int count) {
    int taken = Math.min(count, a.rows());
    return tabulate(taken, a.columns(), (i, j) -> a.get((int) ((long) i * a.rows() / taken), j));
  }

  /** Returns the columns of a from {@code from} up to {@code to}. */
  public static Matrix columns(Matrix a, int from, int to) {
    return tabulate(a.rows(), to - from, (i, j) -> a.get(i, from + j));
  }

  /** Returns matrices of the given width, one above another. */
  public static Matrix stack(int columns, List<Matrix> parts) {
    Matrix result = Matrix.zeros(parts.stream().mapToInt(Matrix::rows).sum(), columns);
    int at = 0;
    for (Matrix part : parts) {
      System.arraycopy(part.data(), 0, result.data(), at, part.data().length);
      at += part.data().length;
    }
    return result;
  }

  /** Adds b to a, and returns a. */
  public static Matrix add(Matrix a, Matrix b) {
    LOOPS.axpy(1, b.data(), 0, a.data(), 0, a.data().length);
    return a;
  }

  public static double dot(double[] a, double[] b) {
    return LOOPS.dot(a, 0, b, 0, a.length);
  }

  /** Returns a · x. */
  public static double[] times(Matrix a, double[] x) {
    return tabulate(a.rows(), i -> LOOPS.dot(a.data(), i * a.columns(), x, 0, a.columns()));
  }

  /** Returns a · b, on the calling thread. */
  public static Matrix times(Matrix a, Matrix b) {
    Matrix c = Matrix.zeros(a.rows(), b.columns());
    LOOPS.multiplyAdd(
        a.rows(),
        a.columns(),
        b.columns(),
        Strided.of(a, 0, 0),
        Strided.of(b, 0, 0),
        Strided.of(c, 0, 0));
    return c;
  }

  /** Replaces the part of x from {@code at} with L⁻¹ times it, for lower triangular L. */
  public static void solveLower(Matrix l, double[] x, int at) {
    int n = l.rows();
    int first = 0;
    while (first < n && x[at + first] == 0) {
      first++;
    }
    for (int i = first; i < n; i++) {
      x[at + i] =
          (x[at + i] - LOOPS.dot(l.data(), i * n + first, x, at + first, i - first)) / l.get(i, i);
    }
  }

  /** Replaces the part of x from {@code at} with L⁻ᵀ times it, for lower triangular L. */
  public static void solveLowerTransposed(Matrix l, double[] x, int at) {
    int n = l.rows();
    for (int i = n - 1; i >= 0; i--) {
      x[at + i] /= l.get(i, i);
      LOOPS.axpy(-x[at + i], l.data(), i * n, x, at, i);
    }
  }

  /** Returns a⁺ b, with MATLAB's cut-off for the singular values of a. */
  public static Matrix leastSquares(LinearAlgebraBackend backend, Matrix a, Matrix b) {
    LinearAlgebraBackend.Svd svd = backend.svd(a, Execution.serial());
    double[] values = svd.values().data();
    double cutoff = Math.max(a.rows(), a.columns()) * Math.ulp(values[0]);
    Matrix projected = times(svd.u().transpose(), b);
    return times(
        svd.v(),
        tabulate(
            values.length,
            b.columns(),
            (i, j) -> values[i] > cutoff ? projected.get(i, j) / values[i] : 0));
  }
}
