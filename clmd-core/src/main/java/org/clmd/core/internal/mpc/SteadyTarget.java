package org.clmd.core.internal.mpc;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/**
 * The knot of rest whose readings come nearest to the wanted ones under the present disturbance.
 * Aiming at it, and counting the input from its own, is what leaves no steady offset (Pannocchia
 * and Rawlings, AIChE Journal 49, 2003). It moves slowly, so Newton's method keeps its matrix.
 */
public final class SteadyTarget {
  /** The weight of resting, beside the readings' 1. What is left of a rate goes as its square. */
  private static final double REST = 1e3;

  /** The least share of the heaviest weight that any weighted reading has. */
  private static final double LEAST_WEIGHT = 1e-2;

  /** The pull of the point that was designed for, which settles what the readings leave free. */
  private static final double PULL = 1e-4;

  /** In typical sizes: the longest step, and a move after which the slopes are taken again. */
  private static final double MAX_STEP = 0.5;

  private static final double STALE = 0.05;

  /** A disturbance that would move the target further is no steady one. */
  private static final double FARTHEST = 10;

  /** An input with under this share of its wide effect is on a flat part of its curve. */
  private static final double FLAT = 0.1;

  private final ScaledPlant plant;
  private final double[] wanted;
  private final double[] weights;
  private final double[] restWeights;
  private final double[] knot;
  private final double[] linearisedAt;
  private final double[] rate;
  private final double[] reading;
  private final double[] residual;
  private final double[] next;
  private double[][] inverse;

  /** Takes the wanted readings and each state's usual rate, in the planner's coordinates. */
  public SteadyTarget(ScaledPlant plant, double[] wanted, double[] q, double[] rates) {
    this.plant = plant;
    this.wanted = wanted;
    double most = Arrays.stream(q).max().orElseThrow();
    weights =
        Arrays.stream(q)
            .map(w -> w > 0 ? Math.max(LEAST_WEIGHT, Math.sqrt(w / most)) : 0)
            .toArray();
    restWeights = Arrays.stream(rates).map(usual -> REST / usual).toArray();
    knot = new double[plant.knots.size()];
    linearisedAt = new double[knot.length];
    rate = new double[plant.n];
    reading = new double[wanted.length];
    residual = new double[rate.length + reading.length + knot.length];
    next = new double[knot.length];
    inverse = new double[knot.length][residual.length];
    linearise();
  }

  /** Takes a Newton step, and returns the knot, in an array that the next call reuses. */
  public double[] update() {
    if (plant.knots.distance(knot, linearisedAt) > STALE) {
      linearise();
    }
    residual(knot, residual);
    double longest = MAX_STEP;
    for (int i = 0; i < knot.length; i++) {
      next[i] = Dense.dot(inverse[i], residual);
      longest = Math.max(longest, Math.abs(next[i]));
    }
    boolean near = true;
    for (int i = 0; i < knot.length; i++) {
      next[i] = knot[i] - next[i] * (MAX_STEP / longest);
      near &= Math.abs(next[i]) < FARTHEST;
    }
    plant.rate(next, rate);
    if (near && Checks.finite(rate)) {
      System.arraycopy(next, 0, knot, 0, knot.length);
    }
    return knot;
  }

  private double[] residual(double[] z, double[] out) {
    plant.rate(z, rate);
    plant.read(z, reading);
    int row = 0;
    for (int i = 0; i < rate.length; i++) {
      out[row++] = restWeights[i] * rate[i];
    }
    for (int i = 0; i < reading.length; i++) {
      out[row++] = weights[i] * plant.readings.difference(i, reading[i], wanted[i]);
    }
    for (double entry : z) {
      out[row++] = PULL * entry;
    }
    return out;
  }

  private void linearise() {
    System.arraycopy(knot, 0, linearisedAt, 0, knot.length);
    double[][] columns = new double[knot.length][];
    for (int c = 0; c < knot.length; c++) {
      double[] local = secant(c, ScaledPlant.NUDGE);
      double[] wide = c < plant.n ? local : secant(c, MAX_STEP);
      columns[c] = Linear.norm(local) < FLAT * Linear.norm(wide) ? wide : local;
    }
    Matrix slopes = Matrix.of(columns).transpose();
    if (slopes.isFinite()) {
      inverse =
          Dense.leastSquares(Plugins.backend("java"), slopes, Dense.identity(residual.length))
              .toArray();
    }
  }

  private double[] secant(int c, double step) {
    double[] z = knot.clone();
    z[c] = knot[c] + step;
    double[] above = residual(z, new double[residual.length]);
    z[c] = knot[c] - step;
    double[] below = residual(z, new double[residual.length]);
    return Dense.tabulate(above.length, i -> (above[i] - below[i]) / (2 * step));
  }
}
