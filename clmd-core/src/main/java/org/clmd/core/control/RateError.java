package org.clmd.core.control;

import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;

/** The rate of each state that a plant, for its own error, cannot tell from zero. */
final class RateError {
  /** The share of a usual rate to which a model with no measure of its own doubt is trusted. */
  private static final double PAPER_ERROR = 3e-3;

  private static final double LEAST_MODEL_ERROR = 1e-4;
  private static final double ROUNDING = 1e-9;

  /**
   * However unsure a model is, a state that moves at this share of its usual rate is not at rest.
   */
  private static final double MOST = 0.05;

  private static final double DEVIATIONS = 4;

  private RateError() {}

  /** Returns the standard deviation of each rate, or zeros for a plant that states none. */
  static double[] deviations(Plant plant, double[] x, double[] u) {
    return plant instanceof AutoModel model ? model.standardDeviation(x, u) : new double[x.length];
  }

  /** Takes the states' usual rates. */
  static double[] at(Plant plant, double[] x, double[] u, double[] rates) {
    double[] deviations = deviations(plant, x, u);
    double share =
        plant instanceof AutoModel
            ? LEAST_MODEL_ERROR
            : plant instanceof Model ? PAPER_ERROR : ROUNDING;
    return Dense.tabulate(
        x.length, i -> Math.min(MOST * rates[i], DEVIATIONS * deviations[i] + share * rates[i]));
  }
}
