package org.clmd.core.internal.algebra;

/**
 * One step of Dormand and Prince's Runge-Kutta method 5(4), which shows its stages so that a {@link
 * StageSweep} can differentiate it. Commons Math's integrators hide theirs. It serves one thread.
 */
public final class DormandPrince {
  /** The stages that make up the solution. One more, at the step's end, serves the error alone. */
  public static final int STAGES = 6;

  /** The Butcher tableau; its last row is the solution's weights. */
  static final double[][] TABLEAU = {
    {},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };

  private static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

  private static final double[] ERROR = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  /** What is integrated. */
  @FunctionalInterface
  public interface Field {
    /** Writes the rate at a stage's point, for stages 0 to {@link #STAGES} in order. */
    void rate(int stage, double[] point, double[] rate);
  }

  private final double[][] rates;
  private final double[] point;

  public DormandPrince(int states) {
    rates = new double[STAGES + 1][states];
    point = new double[states];
  }

  /** Returns the share of a step at which a stage lies. */
  public static double node(int stage) {
    return NODES[stage];
  }

  /** Moves x ahead by h, and returns the largest error of an entry, or NaN if a rate was NaN. */
  public double step(Field field, double[] x, double h) {
    for (int s = 0; s <= STAGES; s++) {
      for (int i = 0; i < point.length; i++) {
        point[i] = h * combine(TABLEAU[s], i) + x[i];
      }
      field.rate(s, point, rates[s]);
    }
    double worst = 0;
    for (int i = 0; i < point.length; i++) {
      x[i] = point[i];
      worst = Math.max(worst, Math.abs(h * combine(ERROR, i)));
    }
    return worst;
  }

  private double combine(double[] weights, int i) {
    double sum = 0;
    for (int s = 0; s < weights.length; s++) {
      sum += weights[s] * rates[s][i];
    }
    return sum;
  }
}
