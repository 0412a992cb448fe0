package org.clmd.core.internal.signal;

import org.clmd.api.Trajectory;

/**
 * One recorded input within one step: the polynomial through the nearest samples. Fits and
 * predictions share it, so both see the same input. It is mutable, and serves one thread.
 */
public final class Interpolant {
  /** As many as the automatic estimator's rule. */
  private static final int POINTS = 8;

  /** Bunched times make interpolation amplify noise; beyond this, fewer samples are used. */
  private static final double MAX_GAIN = 8;

  /** Steps within this ratio of each other cannot reach that gain. */
  private static final double EVEN = 1.001;

  private final double[] nodes = new double[POINTS];
  private final double[] coefficients = new double[POINTS];
  private int count;

  /** Fits input j for the step after sample k, in Newton's form. */
  public void fit(Trajectory run, int j, int k) {
    count = Math.min(POINTS, run.size());
    while (place(run, k) && count > 2 && gain((run.time(k + 1) - run.time(k)) / 2) > MAX_GAIN) {
      count--;
    }
    int first = first(run, k);
    for (int i = 0; i < count; i++) {
      coefficients[i] = run.input(first + i, j);
    }
    for (int order = 1; order < count; order++) {
      for (int i = count - 1; i >= order; i--) {
        coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
      }
    }
  }

  /** Returns the input this long after the step began. */
  public double value(double elapsed) {
    double sum = coefficients[count - 1];
    for (int i = count - 2; i >= 0; i--) {
      sum = sum * (elapsed - nodes[i]) + coefficients[i];
    }
    return sum;
  }

  private int first(Trajectory run, int k) {
    return Math.max(0, Math.min(k + 1 - count / 2, run.size() - count));
  }

  /** Sets the nodes, and returns whether they are uneven. */
  private boolean place(Trajectory run, int k) {
    int first = first(run, k);
    double step = run.time(k + 1) - run.time(k);
    boolean uneven = false;
    for (int i = 0; i < count; i++) {
      nodes[i] = run.time(first + i) - run.time(k);
      double ratio = i == 0 ? 1 : (nodes[i] - nodes[i - 1]) / step;
      uneven |= ratio > EVEN || ratio < 1 / EVEN;
    }
    return uneven;
  }

  /** Returns the Lebesgue function. */
  private double gain(double elapsed) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double above = 1;
      double below = 1;
      for (int other = 0; other < count; other++) {
        if (other != i) {
          above *= elapsed - nodes[other];
          below *= nodes[i] - nodes[other];
        }
      }
      sum += Math.abs(above / below);
    }
    return sum;
  }
}
