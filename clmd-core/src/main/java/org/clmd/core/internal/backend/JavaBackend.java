package org.clmd.core.internal.backend;

import java.util.Optional;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;

/**
 * Tiled, threaded kernel sums and products on SIMD or scalar loops, with library decompositions.
 */
final class JavaBackend implements LinearAlgebraBackend {
  private final Loops loops;
  private final String description;

  JavaBackend(SimdChoice choice) {
    loops = choice.loops();
    description = "pure Java; " + choice.description();
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    return new PairSums(loops, kernel, samples, samples, true).gram(execution);
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return new PairSums(loops, kernel, rows, columns, false).gram(execution);
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    return new PairSums(loops, kernel, samples, samples, true).superpose(coefficients, execution);
  }

  @Override
  public Matrix integrals(
      Kernel kernel, WeightedSamples samples, Matrix centres, Execution execution) {
    return new CentreSums(loops, kernel, samples, centres).integrals(execution);
  }

  @Override
  public Matrix multiply(Matrix a, Matrix b, Execution execution) {
    return Products.multiply(loops, a, b, execution);
  }

  @Override
  public Matrix crossProduct(Matrix a, Execution execution) {
    return Products.crossProduct(loops, a, execution);
  }

  @Override
  public double pairCost() {
    return 1;
  }

  @Override
  public Matrix updateQr(Matrix triangle, Matrix rows) {
    return QrUpdate.of(loops, triangle, rows);
  }

  @Override
  public Optional<Matrix> cholesky(Matrix a, Execution execution) {
    return Decompositions.cholesky(loops, a, execution);
  }

  @Override
  public SymmetricEigen symmetricEigen(Matrix a, Execution execution) {
    return Decompositions.symmetricEigen(loops, a, execution);
  }

  @Override
  public Eigen eigen(Matrix a, Execution execution) {
    return Decompositions.eigen(loops, a, execution);
  }

  @Override
  public Svd svd(Matrix a, Execution execution) {
    return Decompositions.svd(a, execution);
  }

  @Override
  public String description() {
    return description;
  }
}
