package org.clmd.quadrature;

import org.clmd.api.Spec;
import org.clmd.api.internal.door.Stencils;

/** A polynomial through the samples centred on each step, as far as the ends allow. */
final class LagrangeRule extends PiecewiseRule {
  private final int points;

  LagrangeRule(Spec spec, int points) {
    super(spec);
    this.points = points;
  }

  @Override
  Stencil step(double[] times, int k) {
    return Stencils.centred(times, k, points);
  }
}
