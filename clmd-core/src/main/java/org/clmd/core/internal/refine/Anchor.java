package org.clmd.core.internal.refine;

import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.KernelBlock;

/**
 * A refined estimate, about which one damped Gauss–Newton step is a linear problem. The factors of
 * that problem merge, so any amount of further data can be folded in.
 *
 * @param damping for each parameter, enough to keep the step safe on the data that refined it
 * @param variance that of an innovation, times the number that count as one
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Anchor(Estimate estimate, double[] damping, double variance) {
  /**
   * Returns the step that a factor asks for. Far more data would overwhelm the prior, and call up
   * weights that cancel to rounding; so a move of the most that is allowed costs all the residual.
   */
  public Step step(Matrix factor, LinearAlgebraBackend backend) {
    int width = factor.columns() - 1;
    double cost = Math.abs(factor.get(width, width)) / KernelBlock.MAX_CANCELLATION;
    Matrix penalty = Dense.tabulate(width, width + 1, (i, j) -> i == j ? cost : 0);
    return new Step(estimate, backend.updateQr(factor, penalty), variance, backend);
  }
}
