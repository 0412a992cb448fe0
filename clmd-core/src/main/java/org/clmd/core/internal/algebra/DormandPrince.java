package org.clmd.core.internal.algebra;

/**
 * One step of Dormand and Prince's Runge-Kutta method 5(4), which shows its stages so that a {@link
 * StageSweep} can differentiate it. Commons Math's integrators hide theirs. It serves one thread.
 */
public final class DormandPrince {
  /** The stages that make up the solution. One more, at the step's end, serves the error alone. */
  public static final int STAGES = 6;

  private static final Tableau METHOD = Tableau.DORMAND_PRINCE;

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
    return METHOD.nodes()[stage];
  }

  /** Moves x ahead by h, and returns the largest error of an entry, or NaN if a rate was NaN. */
  public double step(Field field, double[] x, double h) {
    for (int s = 0; s <= STAGES; s++) {
      for (int i = 0; i < point.length; i++) {
        point[i] = h * combine(METHOD.rows()[s], i) + x[i];
      }
      field.rate(s, point, rates[s]);
    }
    double worst = 0;
    for (int i = 0; i < point.length; i++) {
      x[i] = point[i];
      worst = Math.max(worst, Math.abs(h * combine(METHOD.error(), i)));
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
