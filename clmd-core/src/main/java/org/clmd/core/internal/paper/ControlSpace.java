package org.clmd.core.internal.paper;

import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.field.StateFunction;

/** The space of a vector kernel K, in terms of the scalar sums that a backend provides. */
interface ControlSpace {
  static ControlSpace of(VectorKernel kernel, int n, int size) {
    List<VectorKernel.Term> terms = kernel.terms(size);
    return terms.isEmpty() ? new GeneralSpace(kernel, n, size) : new SeparatedSpace(terms, size);
  }

  /** Returns G_β. */
  Matrix gram(WeightedSamples samples, LinearAlgebraBackend backend, Execution execution);

  /** Returns the inner products of two sets of control occupation kernels. */
  Matrix gram(
      WeightedSamples rows,
      WeightedSamples columns,
      LinearAlgebraBackend backend,
      Execution execution);

  /** Returns Σ_g coefficients[g, s] β_g(x)[c] as entry c·S + s. */
  StateFunction combine(WeightedSamples samples, Matrix coefficients);

  /** Returns {@link #combine} at every sample, one in each row, without channel 0. */
  Matrix superpose(
      WeightedSamples samples,
      Matrix coefficients,
      LinearAlgebraBackend backend,
      Execution execution);
}
