package org.clmd.core.internal.mpc;

import org.clmd.core.internal.algebra.Dense;

/**
 * The origin and units in which the planner counts some signals.
 *
 * @param turns for each signal a full turn in those units, or 0 if it is no angle
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Coordinates(double[] origin, double[] units, double[] turns) {
  /** A little over half, so that the way from 0 to a rounded π leads up. */
  private static final double HALF_TURN = 0.501;

  /** Takes the turns in the plant's own units, for the first signals or for all. */
  public static Coordinates of(double[] origin, double[] units, double[] periods) {
    return new Coordinates(
        origin,
        units,
        Dense.tabulate(units.length, i -> i < periods.length ? periods[i] / units[i] : 0));
  }

  public int size() {
    return units.length;
  }

  /** Takes the plant's own value of a signal to these coordinates. */
  public double scaled(int i, double value) {
    return (value - origin[i]) / units[i];
  }

  /** Does so for the signals from {@code first} on. */
  public double[] scaled(int first, double[] values) {
    double[] result = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      result[i] = scaled(first + i, values[i]);
    }
    return result;
  }

  /** Takes a signal back to the plant's own units. */
  public double own(int i, double scaled) {
    return origin[i] + scaled * units[i];
  }

  /** Returns a − b, less its whole turns. */
  public double difference(int i, double a, double b) {
    double plain = a - b;
    return turns[i] == 0 || Math.abs(plain) <= HALF_TURN * turns[i]
        ? plain
        : plain - turns[i] * Math.rint(plain / turns[i]);
  }

  /** Returns the largest difference of two points. */
  public double distance(double[] a, double[] b) {
    double most = 0;
    for (int i = 0; i < a.length; i++) {
      most = Math.max(most, Math.abs(difference(i, a[i], b[i])));
    }
    return most;
  }
}
