package org.clmd.nd4j.internal;

import java.util.Optional;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;

/** A native backend with Java's decompositions, where OpenBLAS was built without LAPACK. */
final class WithoutLapack extends DelegatingBackend {
  private final LinearAlgebraBackend java = Plugins.backend("java");

  WithoutLapack(LinearAlgebraBackend backend) {
    super(backend);
  }

  @Override
  public Matrix updateQr(Matrix triangle, Matrix rows) {
    return java.updateQr(triangle, rows);
  }

  @Override
  public Optional<Matrix> cholesky(Matrix a, Execution execution) {
    return java.cholesky(a, execution);
  }

  @Override
  public SymmetricEigen symmetricEigen(Matrix a, Execution execution) {
    return java.symmetricEigen(a, execution);
  }

  @Override
  public Eigen eigen(Matrix a, Execution execution) {
    return java.eigen(a, execution);
  }

  @Override
  public Svd svd(Matrix a, Execution execution) {
    return java.svd(a, execution);
  }
}
