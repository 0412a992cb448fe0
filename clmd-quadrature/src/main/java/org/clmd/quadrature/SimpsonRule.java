package org.clmd.quadrature;

import org.clmd.api.Spec;
import org.clmd.api.internal.door.Stencils;

/** A parabola over each pair of steps. */
final class SimpsonRule extends PiecewiseRule {
  SimpsonRule() {
    super(Spec.of("simpson"));
  }

  @Override
  Stencil step(double[] times, int k) {
    int count = Math.min(3, times.length);
    int first = Math.min(k - k % 2, times.length - count);
    return Stencils.through(
        times, k, count == 2 ? new int[] {0, 1} : new int[] {first, first + 1, first + 2});
  }
}
