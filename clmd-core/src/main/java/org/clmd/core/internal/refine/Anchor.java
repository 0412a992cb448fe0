package org.clmd.core.internal.refine;

import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.basis.Estimate;

/**
 * A refined estimate, about which one damped Gauss–Newton step is a linear problem. The factors of
 * that problem merge, so any amount of further data can be folded in.
 *
 * @param damping for each parameter, enough to keep the step safe on the data that refined it
 * @param variance that of an innovation, times the number that count as one
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Anchor(Estimate estimate, double[] damping, double variance) {
  public Step step(Matrix factor, LinearAlgebraBackend backend) {
    return new Step(estimate, factor, variance, backend);
  }
}
