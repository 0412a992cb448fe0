package org.clmd.api.internal.door;

import java.util.Arrays;
import org.clmd.api.Quadrature.Stencil;

/** Integrates one step along a polynomial through the samples near it. */
public final class Stencils {
  /** Samples closer than this share of the step add noise but no information. */
  private static final double BUNCHED = 0.1;

  private Stencils() {}

  /** Integrates over step k the polynomial through up to so many samples, centred on the step. */
  public static Stencil centred(double[] times, int k, int points) {
    // How far weights may amplify noise: over twice what even samples need at the end of a run.
    double maxGain = Math.max(4, Math.scalb(1.0, points - 5));
    for (int count = Math.min(points, times.length); ; count--) {
      Stencil stencil = through(times, k, around(times, k, count));
      double gain = 0;
      for (double weight : stencil.weights()) {
        gain += Math.abs(weight);
      }
      if (count == 2 || gain <= maxGain * (times[k + 1] - times[k])) {
        return stencil;
      }
    }
  }

  /** Integrates over step k the polynomial through the given samples, which are in order. */
  public static Stencil through(double[] times, int k, int[] samples) {
    int count = samples.length;
    double step = times[k + 1] - times[k];
    double[] nodes = new double[count];
    double[] w = new double[count];
    for (int i = 0; i < count; i++) {
      nodes[i] = (times[samples[i]] - times[k]) / step;
      w[i] = step / (i + 1);
    }
    // Björck and Pereyra's O(count²) solution of Σ w[j] nodes[j]^i = step / (i + 1).
    for (int j = 0; j < count - 1; j++) {
      for (int i = count - 1; i > j; i--) {
        w[i] -= nodes[j] * w[i - 1];
      }
    }
    for (int j = count - 2; j >= 0; j--) {
      for (int i = j + 1; i < count; i++) {
        w[i] /= nodes[i] - nodes[i - j - 1];
      }
      for (int i = j; i < count - 1; i++) {
        w[i] -= w[i + 1];
      }
    }
    double[] weights = new double[samples[count - 1] - samples[0] + 1];
    for (int i = 0; i < count; i++) {
      weights[samples[i] - samples[0]] = w[i];
    }
    return new Stencil(samples[0], weights);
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
