package org.clmd.core.model;

import java.util.concurrent.CancellationException;

/**
 * A plant under a control law: dx/dt = F(t, x).
 *
 * <p>Predictions honour the plant's dead times. Before a run starts, a delayed input has its first
 * value, unless the law is a {@link ControlLaw#recorded record} that reaches further back. F itself
 * has no past, so it takes the input to have been steady.
 */
public interface ClosedLoop {
  /** Returns the plant. */
  Plant plant();

  /** Returns the law. */
  ControlLaw law();

  /** Writes F(t, x) into {@code rate}, of length n. It allocates nothing if the law does not. */
  void field(double t, double[] x, double[] rate);

  /** Writes F(0, x) into {@code rate}, of length n. It allocates nothing if the law does not. */
  default void field(double[] x, double[] rate) {
    field(0, x, rate);
  }

  /** Returns F(0, x). */
  default double[] field(double[] x) {
    double[] rate = new double[plant().signals().stateCount()];
    field(0, x, rate);
    return rate;
  }

  /** Predicts with the default settings; see {@link #predict(double[], double[], Integration)}. */
  default Prediction predict(double[] x0, double[] times) {
    return predict(x0, times, Integration.defaults());
  }

  /**
   * Predicts at the times 0, step, 2 · step, ... and {@code until}; see {@link Prediction#grid}.
   */
  default Prediction predict(double[] x0, double until, double step) {
    return predict(x0, Prediction.grid(0, until, step));
  }

  /**
   * Integrates adaptively from the state x0 at {@code times[0]}. A run that blows up, meets NaN or
   * uses up its budget returns the part before that, with the reason.
   *
   * @param times increasing times at which to report the state
   * @throws CancellationException if this thread is interrupted
   */
  default Prediction predict(double[] x0, double[] times, Integration settings) {
    return Integrator.run(plant(), Drive.of(this), x0, times, settings);
  }
}
