package org.clmd.api;

import java.util.List;
import java.util.Optional;

/**
 * A positive semidefinite matrix kernel K(x, y) = K(y, x)ᵀ of size (m + 1) × (m + 1). Channel 0 is
 * the drift, and channel j is input j.
 *
 * <p>A lambda is enough. State {@link #terms} to reach the vectorised path.
 */
@FunctionalInterface
public interface VectorKernel {
  /**
   * One term A · k(x, y) of a vector kernel.
   *
   * @param coupling A, symmetric positive semidefinite and (m + 1) × (m + 1)
   * @param kernel k
   */
  record Term(Matrix coupling, Kernel kernel) {}

  /**
   * Sets {@code value}, which is (m + 1) × (m + 1) and comes filled with zeros, to K(x, y).
   *
   * @throws InvalidInputException if this kernel does not have that size
   */
  void value(double[] x, double[] y, Matrix value);

  /**
   * Returns terms that sum to this kernel, or none if it has no such form. Each term's scalar
   * kernel is evaluated once for each pair of samples, so equal diagonal entries should share a
   * term.
   *
   * @param size m + 1
   * @throws InvalidInputException if this kernel does not have that size
   */
  default List<Term> terms(int size) {
    return List.of();
  }

  /**
   * Returns what, with {@link #kernels}, a {@link VectorKernelProvider} rebuilds this kernel from.
   */
  default Optional<Spec> spec() {
    return Optional.empty();
  }

  /** Returns the scalar kernels that this kernel was built from. */
  default List<Kernel> kernels() {
    return List.of();
  }
}
