package org.clmd.core.internal.mpc;

import org.clmd.core.internal.algebra.Checks;

/** The derivatives of one period, with the point at which they were taken. */
final class Tangent {
  /** Row c is the derivative of the next knot in entry c of [z, u]. */
  final double[][] next;

  /** Row i is the derivative of reading i in that next knot. */
  final double[][] readings;

  private final ScaledPlant plant;
  private final double[] knot;
  private final double[] input;
  private final double[] end;
  private final double[] reading;
  private boolean valid;

  Tangent(ScaledPlant plant) {
    this.plant = plant;
    int size = plant.n + plant.m;
    next = new double[size + plant.m][size];
    for (int j = 0; j < plant.m; j++) {
      next[size + j][plant.n + j] = 1;
    }
    readings = new double[plant.readings.size()][size];
    knot = new double[size];
    input = new double[plant.m];
    end = new double[size];
    reading = new double[plant.readings.size()];
  }

  /** Returns whether the derivatives were taken within a distance of this point. */
  boolean isNear(double[] z, double[] u, double distance) {
    boolean near = valid && plant.knots.distance(z, knot) <= distance;
    for (int j = 0; near && j < u.length; j++) {
      near = Math.abs(u[j] - input[j]) <= distance;
    }
    return near;
  }

  /** Takes them anew, and returns whether they are finite. */
  boolean update(HeldFlow flow, double[] z, double[] u, double[] switches, double period) {
    System.arraycopy(z, 0, knot, 0, knot.length);
    System.arraycopy(u, 0, input, 0, input.length);
    valid = flow.advance(z, u, switches, period, end, next);
    if (valid) {
      plant.read(end, reading);
      plant.readingSlopes(end, reading, readings);
      valid = finite(next) && finite(readings);
    }
    return valid;
  }

  private static boolean finite(double[][] rows) {
    for (double[] row : rows) {
      if (!Checks.finite(row)) {
        return false;
      }
    }
    return true;
  }
}
