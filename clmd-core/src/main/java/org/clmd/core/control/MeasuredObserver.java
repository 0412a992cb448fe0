package org.clmd.core.control;

import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.mpc.Coordinates;
import org.clmd.core.internal.mpc.Planner;

/**
 * The observer where the whole state is measured. The state is taken as read, and each rate's
 * disturbance moves a share of the way to what explains the last period.
 */
final class MeasuredObserver implements DisturbanceObserver {
  /**
   * A miss of over this many typical sizes in one period is a glitch or a knock. Taken for a
   * disturbance, it would be fought long after.
   */
  private static final double LARGEST_MISS = 1;

  private final Planner planner;
  private final Coordinates knots;
  private final double[][] gain;
  private final double[] predicted;
  private final double[] miss;
  private final double largestMiss;
  private double[] state;

  MeasuredObserver(MpcDesign design, Planner planner, double[] first) {
    this.planner = planner;
    knots = design.problem.knots();
    state = knots.scaled(0, first);
    predicted = new double[knots.size()];
    miss = new double[first.length];
    largestMiss = design.sizes.known() ? LARGEST_MISS : Double.MAX_VALUE;
    double period = design.choices.period;
    Matrix identity = Dense.identity(first.length);
    Matrix effect = Transition.input(design.linear.a(), identity, period);
    Matrix share = Linear.scaled(-Math.expm1(-period / design.disturbanceTime), identity);
    gain = Linear.solve(effect, share).orElse(Linear.scaled(1 / period, share)).toArray();
  }

  @Override
  public boolean update(double[] input, double[] measurements) {
    double[] push = planner.plant().push;
    System.arraycopy(state, 0, predicted, 0, state.length);
    state = knots.scaled(0, measurements);
    if (planner.replay(predicted)) {
      boolean steady = true;
      for (int i = 0; i < miss.length; i++) {
        miss[i] = knots.difference(i, state[i], predicted[i]);
        steady &= Math.abs(miss[i]) <= largestMiss;
      }
      for (int i = 0; steady && i < miss.length; i++) {
        push[i] += Dense.dot(gain[i], miss);
      }
    }
    return true;
  }

  @Override
  public double[] state() {
    return state;
  }
}
