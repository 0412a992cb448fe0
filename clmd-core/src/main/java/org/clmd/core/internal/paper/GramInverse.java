package org.clmd.core.internal.paper;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.PivotedCholesky;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.GramMatrix;

/**
 * A Gram matrix G with its regularised inverse, kept as B Bᵀ. The functions Bᵀ r are orthonormal,
 * and applying B and Bᵀ in turn is far more accurate than forming the inverse.
 */
final class GramInverse implements GramMatrix {
  private final Matrix gram;
  private final Regularisation regularisation;

  /** The Cholesky factor B⁻ᵀ if triangular, or else Bᵀ, rank × M. */
  private final Matrix factor;

  private final boolean triangular;
  private final Lazy<double[]> eigenvalues;

  private GramInverse(
      Matrix gram,
      Regularisation regularisation,
      Matrix factor,
      boolean triangular,
      LinearAlgebraBackend backend) {
    this.gram = gram;
    this.regularisation = regularisation;
    this.factor = factor;
    this.triangular = triangular;
    eigenvalues =
        new Lazy<>(() -> backend.symmetricEigen(gram, Execution.serial()).values().data());
  }

  static GramInverse of(
      Matrix gram,
      Regularisation regularisation,
      LinearAlgebraBackend backend,
      Execution execution) {
    Matrix shifted = gram;
    if (regularisation.ridge() > 0) {
      shifted = gram.copy();
      for (int i = 0; i < gram.rows(); i++) {
        shifted.set(i, i, gram.get(i, i) + regularisation.ridge());
      }
      Optional<Matrix> lower = backend.cholesky(shifted, execution);
      if (lower.isPresent()) {
        return new GramInverse(gram, regularisation, lower.get(), true, backend);
      }
    }
    // A ridge that is lost in rounding ends up here too.
    LinearAlgebraBackend.SymmetricEigen eigen =
        leadingEigenpairs(shifted, regularisation, backend, execution);
    double[] values = eigen.values().data();
    int rank = rank(values, gram.rows(), regularisation);
    if (rank == 0) {
      throw new NumericalException(
          "a Gram matrix is zero to rounding; check the kernel's width and the cut-off");
    }
    Matrix factor =
        Dense.tabulate(
            rank, gram.rows(), (k, i) -> eigen.vectors().get(i, k) / Math.sqrt(values[k]));
    return new GramInverse(gram, regularisation, factor, false, backend);
  }

  /**
   * Smooth kernels leave most eigenvalues under the cut-off. Pivoted Cholesky, taken well past it,
   * then finds the rest in O(M r²).
   */
  private static LinearAlgebraBackend.SymmetricEigen leadingEigenpairs(
      Matrix gram,
      Regularisation regularisation,
      LinearAlgebraBackend backend,
      Execution execution) {
    int size = gram.rows();
    double largest = IntStream.range(0, size).mapToDouble(i -> gram.get(i, i)).max().orElseThrow();
    double tolerance =
        Math.min(regularisation.threshold(size, largest) / size, Math.ulp(largest)) / 100;
    PivotedCholesky low = PivotedCholesky.of(gram, size / 2, tolerance);
    int rank = low.pivots().length;
    if (!low.complete() || rank == 0) {
      return backend.symmetricEigen(gram, execution);
    }
    Matrix tall = low.factor().transpose();
    LinearAlgebraBackend.Svd svd =
        backend.svd(backend.updateQr(Matrix.zeros(rank, rank), tall), execution);
    double[] roots = svd.values().data();
    Matrix vectors =
        backend.multiply(
            tall, Dense.tabulate(rank, rank, (i, k) -> svd.v().get(i, k) / roots[k]), execution);
    return new LinearAlgebraBackend.SymmetricEigen(
        Dense.row(Dense.tabulate(rank, k -> roots[k] * roots[k])), vectors);
  }

  private static int rank(double[] values, int size, Regularisation regularisation) {
    double threshold = Math.max(0, regularisation.threshold(size, values[0]));
    return (int) Arrays.stream(values).filter(value -> value > threshold).count();
  }

  /** Returns the rows of {@code rows} · B, so that each is Bᵀ times a row. */
  Matrix whiten(Matrix rows) {
    if (!triangular) {
      return Dense.times(factor, rows.transpose()).transpose();
    }
    Matrix result = rows.copy();
    for (int i = 0; i < rows.rows(); i++) {
      Dense.solveLower(factor, result.data(), i * rows.columns());
    }
    return result;
  }

  /** Returns {@code rows} · G⁺. */
  Matrix divide(Matrix rows) {
    Matrix result = whiten(rows);
    if (!triangular) {
      return Dense.times(result, factor);
    }
    for (int i = 0; i < rows.rows(); i++) {
      Dense.solveLowerTransposed(factor, result.data(), i * rows.columns());
    }
    return result;
  }

  /** Returns G⁺ · {@code columns}. */
  Matrix solve(Matrix columns) {
    return divide(columns.transpose()).transpose();
  }

  String describe() {
    return triangular
        ? "ridge " + FittedModel.brief(regularisation.ridge())
        : "pseudoinverse of rank " + factor.rows();
  }

  @Override
  public double[][] toArray() {
    return gram.toArray();
  }

  @Override
  public int rank() {
    return regularisation.ridge() == 0
        ? factor.rows()
        : rank(eigenvalues.get(), gram.rows(), regularisation);
  }

  @Override
  public double condition() {
    var sizes = Arrays.stream(eigenvalues.get()).map(Math::abs).summaryStatistics();
    return sizes.getMin() == 0 ? Double.POSITIVE_INFINITY : sizes.getMax() / sizes.getMin();
  }

  void write(Archive archive) {
    archive.put("matrix", gram);
    archive.put("regularisation", regularisation.ridge(), regularisation.cutoff());
    archive.put(triangular ? "cholesky" : "whitening", factor);
  }

  static GramInverse read(Archive archive, int size, LinearAlgebraBackend backend) {
    double[] numbers = archive.numbers("regularisation", 2);
    boolean triangular = archive.has("cholesky");
    Matrix factor =
        triangular ? archive.matrix("cholesky", size, size) : archive.matrix("whitening", -1, size);
    archive.require("whitening", factor.rows() > 0);
    return new GramInverse(
        archive.matrix("matrix", size, size),
        new Regularisation(numbers[0], numbers[1]),
        factor,
        triangular,
        backend);
  }
}
