package org.clmd.core.model;

import java.util.Arrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectory;

/** Sampled inputs, held or joined by the polynomial through the nearest samples. */
final class RecordedInput implements ControlLaw {
  /**
   * As many as the automatic estimator's rule, so that prediction sees the input that fitting saw.
   */
  private static final int POINTS = 8;

  /** Bunched times make interpolation amplify noise; beyond this, fewer samples are used. */
  private static final double MAX_GAIN = 8;

  private final Trajectory samples;
  private final double[] times;
  private final boolean hold;

  RecordedInput(Trajectory samples, boolean hold) {
    this.samples = samples;
    this.times = samples.times();
    this.hold = hold;
  }

  @Override
  public double[] input(double t, double[] x) {
    int last = times.length - 1;
    // A time grid built by the caller may miss a sample by rounding.
    double slack = 4 * Math.ulp(t);
    if (!(t + slack >= times[0] && t - slack <= times[last])) {
      throw new InvalidInputException(
          "the recorded input runs from t = "
              + times[0]
              + " to "
              + times[last]
              + " and has no value at "
              + t
              + "; predict within that span");
    }
    int found = Arrays.binarySearch(times, t);
    int k = found >= 0 ? found : Math.max(0, -found - 2);
    if (hold || found >= 0 || k == last) {
      return samples.input(k);
    }
    int count = Math.min(POINTS, times.length);
    while (count > 2 && gain(k, count) > MAX_GAIN) {
      count--;
    }
    int first = first(k, count);
    double[] u = new double[samples.inputCount()];
    for (int i = first; i < first + count; i++) {
      double weight = basis(first, count, i, t);
      for (int j = 0; j < u.length; j++) {
        u[j] += weight * samples.input(i, j);
      }
    }
    return u;
  }

  private int first(int k, int count) {
    return Math.max(0, Math.min(k + 1 - count / 2, times.length - count));
  }

  private double gain(int k, int count) {
    int first = first(k, count);
    double sum = 0;
    for (int i = first; i < first + count; i++) {
      sum += Math.abs(basis(first, count, i, (times[k] + times[k + 1]) / 2));
    }
    return sum;
  }

  private double basis(int first, int count, int i, double t) {
    double above = 1;
    double below = 1;
    for (int j = first; j < first + count; j++) {
      if (j != i) {
        above *= t - times[j];
        below *= times[i] - times[j];
      }
    }
    return above / below;
  }

  @Override
  public double[] breakpoints() {
    return times.clone();
  }
}
