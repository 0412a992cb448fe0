package org.clmd.examples.internal;

import org.clmd.api.Signals;
import org.clmd.core.model.Plant;

/** Known plants, with the paper's errata applied. */
public final class Plants {
  /** The paper's controlled Duffing oscillator. */
  public static final Plant DUFFING =
      Plant.of(
          Signals.of(2, 1),
          (x, u, rate) -> {
            rate[0] = x[1];
            rate[1] = x[0] - x[0] * x[0] * x[0] + (2 + Math.sin(x[0])) * u[0];
          });

  /** The paper's two-link arm with friction: two angles, then their rates. */
  public static final Plant TWO_LINK = Plant.of(Signals.of(4, 2), Plants::twoLink);

  /** A damped pendulum, hanging at angle 0. */
  public static final Plant PENDULUM =
      Plant.of(
          Signals.of(2, 1),
          (x, u, rate) -> {
            rate[0] = x[1];
            rate[1] = -9.81 * Math.sin(x[0]) - 0.2 * x[1] + 2 * u[0];
          });

  /** The forced Van der Pol oscillator. */
  public static final Plant VAN_DER_POL =
      Plant.of(
          Signals.of(2, 1),
          (x, u, rate) -> {
            rate[0] = x[1];
            rate[1] = (1 - x[0] * x[0]) * x[1] - x[0] + u[0];
          });

  /** The Lorenz system, forced in its second state. */
  public static final Plant LORENZ =
      Plant.of(
          Signals.of(3, 1),
          (x, u, rate) -> {
            rate[0] = 10 * (x[1] - x[0]);
            rate[1] = x[0] * (28 - x[2]) - x[1] + 10 * u[0];
            rate[2] = x[0] * x[1] - 8.0 / 3 * x[2];
          });

  /**
   * A quadrotor in a plane, with drag: position, tilt and their rates; thrust above hover, and
   * torque.
   */
  public static final Plant QUADROTOR =
      Plant.of(
          Signals.of(6, 2),
          (x, u, rate) -> {
            System.arraycopy(x, 3, rate, 0, 3);
            rate[3] = -(9.81 + u[0]) * Math.sin(x[2]) - 0.3 * x[3];
            rate[4] = (9.81 + u[0]) * Math.cos(x[2]) - 9.81 - 0.3 * x[4];
            rate[5] = u[1] - 0.5 * x[5];
          });

  private Plants() {}

  private static void twoLink(double[] x, double[] u, double[] rate) {
    double cosine = 0.242 * Math.cos(x[1]);
    double sine = 0.242 * Math.sin(x[1]);
    double m11 = 3.473 + 2 * cosine;
    double m12 = 0.196 + cosine;
    double m22 = 0.196;
    double torque1 = u[0] + sine * x[3] * (2 * x[2] + x[3]) - 5.3 * x[2] - 8.45 * Math.tanh(x[2]);
    double torque2 = u[1] - sine * x[2] * x[2] - 1.1 * x[3] - 2.35 * Math.tanh(x[3]);
    double determinant = m11 * m22 - m12 * m12;
    rate[0] = x[2];
    rate[1] = x[3];
    rate[2] = (m22 * torque1 - m12 * torque2) / determinant;
    rate[3] = (m11 * torque2 - m12 * torque1) / determinant;
  }
}
