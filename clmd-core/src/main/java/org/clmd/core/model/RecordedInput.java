package org.clmd.core.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/** Sampled inputs, held or joined by the polynomial through the nearest samples. */
final class RecordedInput implements ControlLaw {
  /**
   * As many as the automatic estimator's rule, so that prediction sees the input that fitting saw.
   */
  private static final int POINTS = 8;

  /** Bunched times make interpolation amplify noise; beyond this, fewer samples are used. */
  private static final double MAX_GAIN = 8;

  /** The input from one sample to the next, in Newton's form. */
  static final class Piece {
    private final double end;
    private final double[] nodes;

    /** Divided differences, with a row for each input. */
    private final double[][] coefficients;

    private Piece(Trajectory samples, int first, int count, double end) {
      this.end = end;
      nodes = Dense.tabulate(count, k -> samples.time(first + k));
      coefficients = new double[samples.inputCount()][count];
      for (int j = 0; j < coefficients.length; j++) {
        double[] c = coefficients[j];
        for (int k = 0; k < count; k++) {
          c[k] = samples.input(first + k, j);
        }
        for (int order = 1; order < count; order++) {
          for (int k = count - 1; k >= order; k--) {
            c[k] = (c[k] - c[k - 1]) / (nodes[k] - nodes[k - order]);
          }
        }
      }
    }

    double end() {
      return end;
    }

    double value(double t, int j) {
      double[] c = coefficients[j];
      double sum = c[c.length - 1];
      for (int k = c.length - 2; k >= 0; k--) {
        sum = sum * (t - nodes[k]) + c[k];
      }
      return sum;
    }
  }

  private final Trajectory samples;
  private final double[] times;
  private final boolean hold;
  private final double shortestStep;

  RecordedInput(Trajectory samples, boolean hold) {
    this.samples = samples;
    this.times = samples.times();
    this.hold = hold;
    shortestStep =
        IntStream.range(1, times.length)
            .mapToDouble(k -> times[k] - times[k - 1])
            .min()
            .orElseThrow();
  }

  int inputCount() {
    return samples.inputCount();
  }

  double shortestStep() {
    return shortestStep;
  }

  @Override
  public double[] input(double t, double[] x) {
    require(t);
    int k = index(t);
    if (k >= 0 && times[k] == t) {
      return samples.input(k);
    }
    Piece piece = piece(t);
    return Dense.tabulate(inputCount(), j -> piece.value(t, j));
  }

  /** Refuses a time outside the record. */
  void require(double t) {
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
  }

  /** Returns the last sample at or before t, or -1. */
  int index(double t) {
    int found = Arrays.binarySearch(times, t + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns the piece that holds t. Beyond the record's ends the input keeps their values. */
  Piece piece(double t) {
    int k = index(t);
    double end = k + 1 < times.length ? times[k + 1] : Double.POSITIVE_INFINITY;
    if (hold || k < 0 || k == times.length - 1) {
      return new Piece(samples, Math.max(0, k), 1, end);
    }
    int count = Math.min(POINTS, times.length);
    while (count > 2 && gain(k, count) > MAX_GAIN) {
      count--;
    }
    return new Piece(samples, first(k, count), count, end);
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
