package org.clmd.core.internal.backend;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend.Eigen;
import org.clmd.api.LinearAlgebraBackend.Svd;
import org.clmd.api.LinearAlgebraBackend.SymmetricEigen;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Dense decompositions, by EJML where it has them. */
final class Decompositions {

  /** Under this many rows, starting a thread costs more than it saves. */
  private static final int PARALLEL_SIZE = 64;

  private static final int PANEL = 24;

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

  /**
   * Forms Lᵀ a panel of rows at a time. A panel first sheds all earlier rows in one matrix product,
   * where nearly all the work is.
   */
  static Optional<Matrix> cholesky(Loops loops, Matrix a, Execution execution) {
    double least = Double.MIN_NORMAL * unit(a);
    int n = a.rows();
    Matrix upper = Matrix.zeros(n, n);
    double[] u = upper.data();
    for (int first = 0; first < n; first += PANEL) {
      execution.report((double) first / n);
      int rows = Math.min(PANEL, n - first);
      for (int k = 0; k < first; k += Products.DEPTH) {
        Strided earlier = Strided.of(upper, k, first);
        loops.multiplyAdd(
            rows,
            Math.min(Products.DEPTH, first - k),
            n - first,
            earlier.transpose(),
            earlier,
            Strided.of(upper, first, first));
      }
      for (int i = first; i < first + rows; i++) {
        for (int k = first; k < i; k++) {
          loops.axpy(u[k * n + i], u, k * n + i, u, i * n + i, n - i);
        }
        double pivot = a.get(i, i) - u[i * n + i];
        if (!(pivot > least)) {
          return Optional.empty();
        }
        double root = Math.sqrt(pivot);
        Arrays.fill(u, i * n + first, i * n + i, 0);
        u[i * n + i] = root;
        for (int j = i + 1; j < n; j++) {
          u[i * n + j] = (a.get(j, i) - u[i * n + j]) / root;
        }
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        u[i * n + j] = u[j * n + i];
        u[j * n + i] = 0;
      }
    }
    return Optional.of(upper);
  }

  static SymmetricEigen symmetricEigen(Loops loops, Matrix a, Execution execution) {
    int n = a.rows();
    double unit = unit(a);
    SymmetricQl eigen = new SymmetricQl(loops, scaled(a, 1 / unit), execution);
    int[] order = descending(n, i -> eigen.values[i]);
    return new SymmetricEigen(
        Dense.tabulate(1, n, (i, j) -> unit * eigen.values[order[j]]),
        Dense.tabulate(n, n, (i, j) -> eigen.vectors[order[j]][i]));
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

  static Eigen eigen(Loops loops, Matrix a, Execution execution) {
    execution.report(0);
    int n = a.rows();
    double unit = unit(a);
    var hessenberg = new HessenbergSimilarDecomposition_DDRM(n);
    hessenberg.decompose(DMatrixRMaj.wrap(n, n, scaled(a, 1 / unit).data()));
    DMatrixRMaj h = hessenberg.getH(null);
    Matrix columns = Matrix.wrap(n, n, h.data).transpose();
    List<Complex> values = eigenvalues(h);
    Matrix real = Matrix.zeros(n, n);
    Matrix imaginary = Matrix.zeros(n, n);
    (n < PARALLEL_SIZE ? Execution.serial() : execution)
        .forEach(
            n,
            j -> {
              if (values.get(j).im() >= 0) {
                InverseIteration.Vector x = InverseIteration.eigenvector(columns, values.get(j), j);
                for (int pair = 0; pair < (values.get(j).im() == 0 ? 1 : 2); pair++) {
                  for (int i = 0; i < n; i++) {
                    real.set(i, j + pair, x.re[i]);
                    imaginary.set(i, j + pair, (1 - 2 * pair) * x.im[i]);
                  }
                }
              }
            });
    Matrix q = Matrix.wrap(n, n, hessenberg.getQ(null).data);
    return new Eigen(
        values.stream().map(v -> new Complex(unit * v.re(), unit * v.im())).toList(),
        Products.multiply(loops, q, real, execution),
        Products.multiply(loops, q, imaginary, execution));
  }

  private static List<Complex> eigenvalues(DMatrixRMaj a) {
    var eigen = DecompositionFactory_DDRM.eig(a.numRows, false, false);
    if (!eigen.decompose(a)) {
      throw new NumericalException("the eigenproblem did not converge; try the backend lapack");
    }
    return IntStream.range(0, a.numRows)
        .mapToObj(eigen::getEigenvalue)
        .filter(v -> v.imaginary >= 0)
        .flatMap(
            v ->
                v.imaginary == 0
                    ? Stream.of(new Complex(v.real, 0))
                    : Stream.of(
                        new Complex(v.real, v.imaginary), new Complex(v.real, -v.imaginary)))
        .toList();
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
