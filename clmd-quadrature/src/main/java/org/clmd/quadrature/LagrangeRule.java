package org.clmd.quadrature;

import java.util.Arrays;
import org.clmd.api.Spec;

/** A polynomial through the samples centred on each step, as far as the ends allow. */
final class LagrangeRule extends PiecewiseRule {
  /** Samples closer than this share of the step add noise but no information. */
  private static final double BUNCHED = 0.1;

  private final int points;

  /** How far weights may amplify noise: over twice what even samples need at the end of a run. */
  private final double maxGain;

  LagrangeRule(Spec spec, int points) {
    super(spec);
    this.points = points;
    this.maxGain = Math.max(4, Math.scalb(1.0, points - 5));
  }

  @Override
  Stencil step(double[] times, int k) {
    for (int count = Math.min(points, times.length); ; count--) {
      Stencil stencil = interpolate(times, k, around(times, k, count));
      double gain = 0;
      for (double weight : stencil.weights()) {
        gain += Math.abs(weight);
      }
      if (count == 2 || gain <= maxGain * (times[k + 1] - times[k])) {
        return stencil;
      }
    }
  }

  /**
   * Takes samples from each side in turn, and passes over any that nearly repeats the one before.
   */
  private static int[] around(double[] times, int k, int count) {
    double apart = BUNCHED * (times[k + 1] - times[k]);
    int[] chosen = new int[2 * count];
    int low = count - 1;
    int high = count;
    chosen[low] = k;
    chosen[high] = k + 1;
    for (int d = 1; d <= 2 * count && high - low + 1 < count; d++) {
      if (k + 1 + d < times.length && times[k + 1 + d] - times[chosen[high]] > apart) {
        chosen[++high] = k + 1 + d;
      }
      if (k - d >= 0 && high - low + 1 < count && times[chosen[low]] - times[k - d] > apart) {
        chosen[--low] = k - d;
      }
    }
    return Arrays.copyOfRange(chosen, low, high + 1);
  }
}
