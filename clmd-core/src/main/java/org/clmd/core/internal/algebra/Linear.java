package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.Optional;
import org.clmd.api.Matrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/** The arithmetic of small state-space matrices, any side of which may be empty. */
public final class Linear {
  private Linear() {}

  /** Returns rows as a matrix that keeps its width when there are none. */
  public static Matrix of(double[][] rows, int columns) {
    return Dense.tabulate(rows.length, columns, (i, j) -> rows[i][j]);
  }

  public static Matrix diagonal(double[] values) {
    return Dense.tabulate(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
  }

  /** Returns a + factor · b. */
  public static Matrix sum(Matrix a, double factor, Matrix b) {
    return Matrix.wrap(a.rows(), a.columns(), sum(a.data(), factor, b.data()));
  }

  /** Returns a + factor · b. */
  public static double[] sum(double[] a, double factor, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] + factor * b[i];
    }
    return result;
  }

  public static Matrix scaled(double factor, Matrix a) {
    return sum(Matrix.zeros(a.rows(), a.columns()), factor, a);
  }

  /** Returns the map a between coordinates that count in the given units. */
  public static Matrix inUnits(Matrix a, double[] rowUnits, double[] columnUnits) {
    return Dense.tabulate(
        a.rows(), a.columns(), (i, j) -> a.get(i, j) * columnUnits[j] / rowUnits[i]);
  }

  public static Matrix product(Matrix first, Matrix... rest) {
    Matrix result = first;
    for (Matrix next : rest) {
      result =
          result.data().length == 0 || next.data().length == 0
              ? Matrix.zeros(result.rows(), next.columns())
              : Dense.times(result, next);
    }
    return result;
  }

  /** Returns a p aᵀ for symmetric p, exactly symmetric. */
  public static Matrix congruence(Matrix a, Matrix p) {
    return symmetric(product(a, p, a.transpose()));
  }

  public static Matrix symmetric(Matrix a) {
    return scaled(0.5, sum(a, 1, a.transpose()));
  }

  /** Returns [a b; c d]. */
  public static Matrix blocks(Matrix a, Matrix b, Matrix c, Matrix d) {
    return above(beside(a, b), beside(c, d));
  }

  public static Matrix beside(Matrix a, Matrix b) {
    int split = a.columns();
    return Dense.tabulate(
        a.rows(), split + b.columns(), (i, j) -> j < split ? a.get(i, j) : b.get(i, j - split));
  }

  public static Matrix above(Matrix a, Matrix b) {
    return Matrix.wrap(a.rows() + b.rows(), a.columns(), join(a.data(), b.data()));
  }

  /** Returns [a 0; 0 d]. */
  public static Matrix blockDiagonal(Matrix a, Matrix d) {
    return blocks(a, Matrix.zeros(a.rows(), d.columns()), Matrix.zeros(d.rows(), a.columns()), d);
  }

  public static double[] join(double[] a, double[] b) {
    double[] result = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, result, a.length, b.length);
    return result;
  }

  /** Returns the Euclidean length, or for a matrix's data its Frobenius norm. */
  public static double norm(double[] values) {
    return Math.sqrt(Dense.dot(values, values));
  }

  /** Returns a⁻¹ b, or nothing if a is singular. */
  public static Optional<Matrix> solve(Matrix a, Matrix b) {
    Matrix x = Matrix.zeros(b.rows(), b.columns());
    if (x.data().length == 0) {
      return Optional.of(x);
    }
    var solver = LinearSolverFactory_DDRM.lu(a.rows());
    if (!solver.setA(view(a.copy()))) {
      return Optional.empty();
    }
    solver.solve(view(b.copy()), view(x));
    return Optional.of(x).filter(Matrix::isFinite);
  }

  private static DMatrixRMaj view(Matrix a) {
    return DMatrixRMaj.wrap(a.rows(), a.columns(), a.data());
  }
}
