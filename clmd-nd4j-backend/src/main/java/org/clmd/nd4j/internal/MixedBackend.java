package org.clmd.nd4j.internal;

import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;

/** Another backend's kernel sums and QR updates, with LAPACK for the rest. */
final class MixedBackend extends Lapack {
  private final LinearAlgebraBackend sums;

  MixedBackend(LinearAlgebraBackend sums) {
    this.sums = sums;
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    return sums.gram(kernel, samples, execution);
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return sums.gram(kernel, rows, columns, execution);
  }

  @Override
  public Matrix integrals(
      Kernel kernel, WeightedSamples samples, Matrix centres, Execution execution) {
    return sums.integrals(kernel, samples, centres, execution);
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    return sums.superpose(kernel, samples, coefficients, execution);
  }

  @Override
  public double pairCost() {
    return sums.pairCost();
  }

  @Override
  public Matrix updateQr(Matrix triangle, Matrix rows) {
    return sums.updateQr(triangle, rows);
  }

  @Override
  public String description() {
    return library() + " decompositions; sums in " + sums.description();
  }
}
