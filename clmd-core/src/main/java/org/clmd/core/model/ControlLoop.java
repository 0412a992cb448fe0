package org.clmd.core.model;

import java.util.concurrent.CancellationException;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;

/**
 * A plant under a {@link Controller}, with its dead times, input curves and outputs in the loop.
 *
 * <p>A sampled controller first acts at the start of a run. It reads the plant just before its own
 * new input is applied. Before a run starts, a delayed input has its first value.
 *
 * @since 1.1.0
 */
public final class ControlLoop {
  private final Plant plant;
  private final Controller controller;

  ControlLoop(Plant plant, Controller controller) {
    if (controller instanceof StateSpaceController) {
      Checks.nonNegative("the period", controller.period());
    } else {
      Checks.positive("the period of a controller with no declared state", controller.period());
    }
    this.plant = plant;
    this.controller = controller;
  }

  /** Returns the plant. */
  public Plant plant() {
    return plant;
  }

  /** Returns the controller. */
  public Controller controller() {
    return controller;
  }

  /** Predicts with the default settings; see {@link #predict(double[], double[], Integration)}. */
  public Prediction predict(double[] x0, double[] times) {
    return predict(x0, times, Integration.defaults());
  }

  /** Predicts at the times 0, step, 2 · step, ... and {@code until}. */
  public Prediction predict(double[] x0, double until, double step) {
    return predict(x0, Prediction.grid(0, until, step));
  }

  /**
   * Runs the loop from the state x0 at {@code times[0]}, with a newly started controller. A run
   * that blows up, meets NaN or uses up its budget returns the part before that, with the reason.
   *
   * @param times increasing times at which to report; they need not be the controller's
   * @throws InvalidInputException if the run spans over ten million periods or dead times
   * @throws CancellationException if this thread is interrupted
   */
  public Prediction predict(double[] x0, double[] times, Integration settings) {
    if (controller.period() == 0 && controller instanceof StateSpaceController continuous) {
      return continuous
          .staticLaw()
          .map(law -> plant.closeLoop(law).predict(x0, times, settings))
          .orElseGet(
              () ->
                  Integrator.run(
                      plant, new ContinuousDrive(plant, continuous), x0, times, settings));
    }
    return Integrator.run(plant, new SampledDrive(plant, controller), x0, times, settings);
  }
}
