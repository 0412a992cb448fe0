package org.clmd.core.control;

import java.util.Arrays;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.mpc.ScaledPlant;

/**
 * The observer where only outputs are measured: a {@link StateEstimator} on a {@link
 * DisturbedPlant}.
 */
final class FilteredObserver implements DisturbanceObserver {
  private final DisturbedPlant plant;
  private final ScaledPlant planned;
  private final double period;
  private final double[] state;
  private final double[] origin;
  private StateEstimator estimator;

  /** Takes the [x, u] to start from. */
  FilteredObserver(MpcDesign design, ScaledPlant planned, double[] start, double[] first) {
    this.planned = planned;
    plant = new DisturbedPlant(design);
    period = design.choices.period;
    state = planned.knots.scaled(0, Arrays.copyOf(start, planned.n));
    double[] x = Arrays.copyOf(Arrays.copyOf(start, planned.n), plant.signals().stateCount());
    estimator = StateEstimator.of(plant, x, Arrays.copyOfRange(start, planned.n, start.length));
    origin = Arrays.copyOf(design.rest.state(), x.length);
    try {
      observe(first);
    } catch (NumericalException e) {
      restart(design.rest.input());
    }
  }

  @Override
  public boolean update(double[] input, double[] measurements) {
    try {
      estimator.apply(input, period);
      observe(measurements);
      return true;
    } catch (NumericalException e) {
      restart(input);
      return false;
    }
  }

  /** Starts again at the target, where the plant is known to have a value, and wholly unsure. */
  private void restart(double[] input) {
    estimator = StateEstimator.of(plant, origin, input);
    publish(origin);
  }

  private void observe(double[] measurements) {
    double[] near = measurements.clone();
    for (int i = 0; i < near.length; i++) {
      // An angle is read in the turn that the estimate is in.
      if (planned.readings.turns()[i] > 0) {
        double moved =
            planned.readings.difference(i, planned.readings.scaled(i, near[i]), state[i]);
        near[i] = planned.readings.own(i, state[i] + moved);
      }
    }
    publish(estimator.observe(near));
  }

  private void publish(double[] estimate) {
    Arrays.setAll(state, i -> planned.knots.scaled(i, estimate[i]));
    Arrays.setAll(planned.push, i -> plant.push(i, estimate) / planned.knots.units()[i]);
    for (int i = 0; i < plant.outputs().size(); i++) {
      planned.bias[i] = plant.bias(i, estimate) / planned.readings.units()[i];
    }
  }

  @Override
  public double[] state() {
    return state;
  }
}
