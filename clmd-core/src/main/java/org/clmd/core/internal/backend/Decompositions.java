package org.clmd.core.internal.backend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend.Eigen;
import org.clmd.api.LinearAlgebraBackend.Svd;
import org.clmd.api.LinearAlgebraBackend.SymmetricEigen;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.simd.Loops;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Dense decompositions: EJML's where it has them, and Commons Math's for complex eigenvectors. */
final class Decompositions {
  /**
   * Commons Math tests convergence against the diagonal, and so stalls on eigenvalues that cluster
   * at zero.
   */
  private static final double SHIFT = 11;

  private Decompositions() {}

  /** Returns a power of two near the largest entry; dividing by it is exact and avoids overflow. */
  static double unit(Matrix a) {
    long largest = 0;
    for (double value : a.data()) {
      largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    double magnitude = Double.longBitsToDouble(largest);
    if (!Double.isFinite(magnitude)) {
      throw new NumericalException("cannot decompose a matrix with a non-finite entry");
    }
    return Math.scalb(1.0, Math.max(-1000, Math.getExponent(magnitude)));
  }

  static Optional<Matrix> cholesky(Loops loops, Matrix a, Execution execution) {
    double unit = unit(a);
    int n = a.rows();
    double[] l = new double[n * n];
    for (int i = 0; i < n; i++) {
      execution.report((double) i / n);
      for (int j = 0; j < i; j++) {
        l[i * n + j] = (a.get(i, j) - loops.dot(l, i * n, l, j * n, j)) / l[j * n + j];
      }
      double pivot = a.get(i, i) - loops.dot(l, i * n, l, i * n, i);
      if (!(pivot > Double.MIN_NORMAL * unit)) {
        return Optional.empty();
      }
      l[i * n + i] = Math.sqrt(pivot);
    }
    return Optional.of(Matrix.wrap(n, n, l));
  }

  static SymmetricEigen symmetricEigen(Matrix a, Execution execution) {
    execution.report(0);
    int n = a.rows();
    double unit = unit(a);
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(DMatrixRMaj.wrap(n, n, scaled(a, 1 / unit).data()))) {
      throw new NumericalException("the symmetric eigenproblem did not converge");
    }
    int[] order = descending(n, i -> eigen.getEigenvalue(i).real);
    Matrix values = Matrix.zeros(1, n);
    Matrix vectors = Matrix.zeros(n, n);
    for (int j = 0; j < n; j++) {
      values.set(0, j, unit * eigen.getEigenvalue(order[j]).real);
      System.arraycopy(
          Objects.requireNonNull(eigen.getEigenVector(order[j])).data, 0, vectors.data(), j * n, n);
    }
    return new SymmetricEigen(values, vectors.transpose());
  }

  static Svd svd(Matrix a, Execution execution) {
    execution.report(0);
    double unit = unit(a);
    var svd = DecompositionFactory_DDRM.svd(a.rows(), a.columns(), true, true, true);
    if (!svd.decompose(DMatrixRMaj.wrap(a.rows(), a.columns(), scaled(a, 1 / unit).data()))) {
      throw new NumericalException("the singular value decomposition did not converge");
    }
    double[] values = svd.getSingularValues();
    int[] order = descending(svd.numberOfSingularValues(), i -> values[i]);
    return new Svd(
        columns(svd.getU(null, false), order),
        Matrix.wrap(
            1, order.length, Arrays.stream(order).mapToDouble(i -> unit * values[i]).toArray()),
        columns(svd.getV(null, false), order));
  }

  static Eigen eigen(Matrix a, Execution execution) {
    execution.report(0);
    int n = a.rows();
    // Commons Math takes a subdiagonal entry under 1e-12 for zero, so rounding must stay just below
    // that.
    double unit = unit(a) / 4;
    Matrix shifted = scaled(a, 1 / unit);
    for (int i = 0; i < n; i++) {
      shifted.set(i, i, shifted.get(i, i) + SHIFT);
    }
    Matrix real = Matrix.zeros(n, n);
    Matrix imaginary = Matrix.zeros(n, n);
    List<Complex> values = new ArrayList<>();
    try {
      var eigen = new EigenDecomposition(new Array2DRowRealMatrix(shifted.toArray(), false));
      while (values.size() < n) {
        int j = values.size();
        double re = unit * (eigen.getRealEigenvalue(j) - SHIFT);
        double im = unit * eigen.getImagEigenvalue(j);
        double[] x = eigen.getEigenvector(j).toArray();
        double[] y = im == 0 ? new double[n] : eigen.getEigenvector(j + 1).toArray();
        double norm =
            DoubleStream.concat(Arrays.stream(x), Arrays.stream(y)).reduce(0, Math::hypot);
        for (int sign : im == 0 ? new int[] {1} : new int[] {1, -1}) {
          for (int i = 0; i < n; i++) {
            real.set(i, values.size(), x[i] / norm);
            imaginary.set(i, values.size(), sign * y[i] / norm);
          }
          values.add(new Complex(re, sign * im));
        }
      }
    } catch (MathIllegalStateException | MathArithmeticException e) {
      throw new NumericalException("the eigenproblem did not converge", e);
    }
    if (!real.isFinite() || !imaginary.isFinite()) {
      throw new NumericalException("the eigenvectors overflowed");
    }
    return new Eigen(List.copyOf(values), real, imaginary);
  }

  private static Matrix scaled(Matrix a, double factor) {
    return Matrix.wrap(
        a.rows(), a.columns(), Arrays.stream(a.data()).map(v -> v * factor).toArray());
  }

  private static int[] descending(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -value.applyAsDouble(i)))
        .mapToInt(i -> i)
        .toArray();
  }

  private static Matrix columns(DMatrixRMaj a, int[] order) {
    Matrix result = Matrix.zeros(a.numRows, order.length);
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < order.length; j++) {
        result.set(i, j, a.get(i, order[j]));
      }
    }
    return result;
  }
}
