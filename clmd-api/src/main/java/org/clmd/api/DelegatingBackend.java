package org.clmd.api;

import java.util.Optional;

/**
 * A backend that hands every operation to another. Extend it, and override those that you replace.
 *
 * <p>Each method is forwarded on its own, so the two forms of {@code gram} are replaced separately.
 * If you replace a sum over pairs, make {@link #pairCost} return 0, or a power series may stand in
 * for it.
 *
 * @since 1.1.0
 */
public abstract class DelegatingBackend implements LinearAlgebraBackend {
  private final LinearAlgebraBackend delegate;

  /** Takes the backend that does the rest, such as {@code Plugins.backend("java")}. */
  protected DelegatingBackend(LinearAlgebraBackend delegate) {
    this.delegate = delegate;
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    return delegate.gram(kernel, samples, execution);
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return delegate.gram(kernel, rows, columns, execution);
  }

  @Override
  public Matrix integrals(
      Kernel kernel, WeightedSamples samples, Matrix centres, Execution execution) {
    return delegate.integrals(kernel, samples, centres, execution);
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    return delegate.superpose(kernel, samples, coefficients, execution);
  }

  @Override
  public Matrix multiply(Matrix a, Matrix b, Execution execution) {
    return delegate.multiply(a, b, execution);
  }

  @Override
  public Matrix crossProduct(Matrix a, Execution execution) {
    return delegate.crossProduct(a, execution);
  }

  @Override
  public double pairCost() {
    return delegate.pairCost();
  }

  @Override
  public Matrix updateQr(Matrix triangle, Matrix rows) {
    return delegate.updateQr(triangle, rows);
  }

  @Override
  public Optional<Matrix> cholesky(Matrix a, Execution execution) {
    return delegate.cholesky(a, execution);
  }

  @Override
  public SymmetricEigen symmetricEigen(Matrix a, Execution execution) {
    return delegate.symmetricEigen(a, execution);
  }

  @Override
  public Eigen eigen(Matrix a, Execution execution) {
    return delegate.eigen(a, execution);
  }

  @Override
  public Svd svd(Matrix a, Execution execution) {
    return delegate.svd(a, execution);
  }

  @Override
  public String description() {
    return delegate.description();
  }
}
