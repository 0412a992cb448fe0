package org.clmd.core.control;

/**
 * Follows the state for an {@link Mpc}, and keeps the disturbance of its planner's plant up to
 * date. With a disturbance for each measurement, the estimate at rest agrees with all of them.
 */
interface DisturbanceObserver {
  /**
   * Takes the input that was commanded a period ago and the present measurements, in the plant's
   * own units. It returns false if it lost the state, and had to start again from them.
   */
  boolean update(double[] input, double[] measurements);

  /** Returns the state, in the planner's coordinates. */
  double[] state();
}
