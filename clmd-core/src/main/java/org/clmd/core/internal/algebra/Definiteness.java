package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Spec;
import org.clmd.api.VectorKernel;

/**
 * Refuses kernels that are not symmetric and positive semidefinite. Every factorisation here would
 * drop their negative part in silence, and so fit with another kernel than the model evaluates.
 */
public final class Definiteness {
  /** The share of the diagonal that is forgiven: enough for a kernel in single precision. */
  public static final double SLACK = 1e-6;

  /** The rows of a trial matrix, which then costs far less than any fit. */
  private static final int TRIAL_SIZE = 40;

  private Definiteness() {}

  /** Tries a kernel on a few of the points. One that overflows is left to its caller to explain. */
  public static void require(Kernel kernel, Matrix points) {
    double[][] x = Dense.spreadRows(points, TRIAL_SIZE).toArray();
    Matrix trial = Dense.tabulate(x.length, x.length, (i, j) -> kernel.value(x[i], x[j]));
    if (trial.isFinite() && !holds(trial)) {
      throw refusal(kernel);
    }
  }

  /** Tries a vector kernel of the given size, term by term if it has terms. */
  public static void require(VectorKernel kernel, int size, Matrix points) {
    List<VectorKernel.Term> terms = kernel.terms(size);
    for (VectorKernel.Term term : terms) {
      if (!term.coupling().isFinite() || !holds(term.coupling())) {
        throw new InvalidInputException(
            "the matrix of each term of the control kernel must be symmetric and positive semidefinite, not "
                + Arrays.deepToString(term.coupling().toArray()));
      }
      require(term.kernel(), points);
    }
    if (terms.isEmpty()) {
      Matrix trial = blocks(kernel, size, Dense.spreadRows(points, TRIAL_SIZE / 2).toArray());
      if (trial.isFinite() && !holds(trial)) {
        throw refusal("control kernel");
      }
    }
  }

  private static Matrix blocks(VectorKernel kernel, int size, double[][] x) {
    Matrix[][] blocks = new Matrix[x.length][x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        blocks[i][j] = Matrix.zeros(size, size);
        kernel.value(x[i], x[j], blocks[i][j]);
      }
    }
    int order = x.length * size;
    return Dense.tabulate(
        order, order, (i, j) -> blocks[i / size][j / size].get(i % size, j % size));
  }

  public static InvalidInputException refusal(Kernel kernel) {
    return refusal("kernel" + kernel.spec().map(Spec::toString).map(s -> " " + s).orElse(""));
  }

  private static InvalidInputException refusal(String kernel) {
    return new InvalidInputException(
        "the "
            + kernel
            + " is not symmetric and positive semidefinite on these data; use one that is, such as a gaussian or a matern");
  }

  /** Cholesky's method, on a diagonal raised by the slack, must meet only positive pivots. */
  private static boolean holds(Matrix a) {
    int n = a.rows();
    if (a.columns() != n) {
      return false;
    }
    // A diagonal entry that is zero but for rounding is measured against the largest.
    double floor = Math.ulp(IntStream.range(0, n).mapToDouble(i -> a.get(i, i)).max().orElse(0));
    double[] root = Dense.tabulate(n, i -> Math.sqrt(Math.abs(a.get(i, i)) + floor / SLACK));
    double[][] lower = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = a.get(i, j) / root[i] / root[j];
        if (Math.abs(entry - a.get(j, i) / root[i] / root[j]) > SLACK) {
          return false;
        }
        double left = entry - Dense.dot(lower[i], lower[j]);
        lower[i][j] = j < i ? left / lower[j][j] : Math.sqrt(left + SLACK);
      }
      if (!(lower[i][i] > 0)) {
        return false;
      }
    }
    return true;
  }
}
