package org.clmd.api;

import java.util.List;
import java.util.Optional;

/**
 * Weighted sums of a kernel over pairs of samples, and dense decompositions.
 *
 * <p>No method changes its arguments or stores the sample-by-sample kernel matrix, and results do
 * not depend on the number of threads. A kernel that overflows gives non-finite entries, which the
 * caller explains. A decomposition of a non-finite matrix, or one that fails, throws {@link
 * NumericalException}.
 */
public interface LinearAlgebraBackend {
  /**
   * Returns the symmetric G × G matrix with entries Σ_c Σ_{p in i} Σ_{q in j} w[p, c] k(x_p, x_q)
   * w[q, c].
   */
  default Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    return mirrored(gram(kernel, samples, samples, execution));
  }

  /** The two triangles of a sum differ by rounding, so this copies the lower over the upper. */
  private static Matrix mirrored(Matrix a) {
    for (int i = 0; i < a.rows(); i++) {
      for (int j = 0; j < i; j++) {
        a.set(j, i, a.get(i, j));
      }
    }
    return a;
  }

  /**
   * Returns the matrix with entries Σ_c Σ_{p in i} Σ_{q in j} a[p, c] k(x_p, y_q) b[q, c], for
   * group i of {@code rows} (points x, weights a) and group j of {@code columns} (points y, weights
   * b).
   */
  Matrix gram(Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution);

  /**
   * Returns the (G·C) × Q matrix with entry (g·C + c, q) = Σ_{p in g} w[p, c] k(x_p, z_q).
   *
   * @param centres the Q × n points z
   */
  Matrix integrals(Kernel kernel, WeightedSamples samples, Matrix centres, Execution execution);

  /**
   * Evaluates sums of the groups' occupation kernels at the samples themselves: returns the P ×
   * (C·S) matrix with entry (p, c·S + s) = Σ_g coefficients[g, s] Σ_{q in g} w[q, c] k(x_p, x_q).
   *
   * @param coefficients G × S
   */
  Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution);

  /** Returns a · b. */
  Matrix multiply(Matrix a, Matrix b, Execution execution);

  /**
   * Returns aᵀ · a, exactly symmetric. A kernel's power series spends most of its time here.
   *
   * @since 1.1.0
   */
  default Matrix crossProduct(Matrix a, Execution execution) {
    return mirrored(multiply(a.transpose(), a, execution));
  }

  /**
   * Returns roughly how long this backend's sums over pairs take, where the Java backend's take 1.
   * The paper's methods weigh it against a kernel's power series, which needs only matrix products.
   * The default, 0, keeps them on this backend's sums unless they are told otherwise.
   *
   * @since 1.1.0
   */
  default double pairCost() {
    return 0;
  }

  /**
   * Returns the upper triangular C × C factor of the QR decomposition of {@code triangle} stacked
   * on {@code rows}, on the calling thread. The signs of its rows are arbitrary.
   *
   * @param triangle upper triangular, C × C; zeros to start a factorisation
   * @param rows any number × C
   */
  Matrix updateQr(Matrix triangle, Matrix rows);

  /**
   * Returns the lower triangular L with a = L Lᵀ, or nothing if rounding shows a not to be positive
   * definite.
   */
  Optional<Matrix> cholesky(Matrix a, Execution execution);

  /** Decomposes a symmetric matrix. */
  SymmetricEigen symmetricEigen(Matrix a, Execution execution);

  /** Decomposes a square matrix. */
  Eigen eigen(Matrix a, Execution execution);

  /** Decomposes a matrix of any shape. */
  Svd svd(Matrix a, Execution execution);

  /** Returns one line on how this backend runs here, such as whether SIMD is on and if not, why. */
  String description();

  /**
   * A = V diag(values) Vᵀ.
   *
   * @param values the eigenvalues as one row, largest first
   * @param vectors V, with orthonormal columns
   */
  record SymmetricEigen(Matrix values, Matrix vectors) {}

  /**
   * A V = V diag(values), with V = real + i · imaginary.
   *
   * @param values the eigenvalues; conjugates are adjacent, the one with positive imaginary part
   *     first
   * @param real the real parts of the eigenvectors, which are columns of unit length
   * @param imaginary their imaginary parts
   */
  record Eigen(List<Complex> values, Matrix real, Matrix imaginary) {}

  /**
   * A = U diag(values) Vᵀ, with as many values as the shorter side of A.
   *
   * @param u U, with orthonormal columns
   * @param values the singular values as one row, largest first
   * @param v V, with orthonormal columns
   */
  record Svd(Matrix u, Matrix values, Matrix v) {}
}
