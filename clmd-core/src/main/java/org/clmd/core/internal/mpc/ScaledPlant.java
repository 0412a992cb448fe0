package org.clmd.core.internal.mpc;

import java.util.Arrays;
import org.clmd.api.NumericalException;
import org.clmd.core.model.Plant;

/**
 * A plant in the planner's coordinates, under the constant disturbance that is estimated. Where the
 * plant has no value the result is NaN, since a trial plan may stray anywhere.
 */
public final class ScaledPlant {
  /**
   * A forward difference's step. It is long, since a fitted field's weights cancel to many digits.
   */
  static final double NUDGE = 1e-5;

  /** A state this many typical sizes out has diverged. */
  private static final double BOUND = 1e8;

  public final Coordinates knots;
  public final Coordinates readings;
  public final int n;
  public final int m;

  /** The disturbance: what is added to each rate, and to each reading. */
  public final double[] push;

  public final double[] bias;

  private final Plant plant;
  private final boolean hidden;
  private final double[] x;
  private final double[] u;
  private final double[] nudged;
  private final double[] nudgedReading;

  public ScaledPlant(Plant plant, Coordinates knots, Coordinates readings) {
    this.plant = plant;
    this.knots = knots;
    this.readings = readings;
    hidden = plant.hidesStates();
    n = plant.signals().stateCount();
    m = plant.signals().inputCount();
    push = new double[n];
    bias = new double[readings.size()];
    x = new double[n];
    u = new double[m];
    nudged = new double[n];
    nudgedReading = new double[readings.size()];
  }

  /** Writes dx/dt at a knot. */
  public void rate(double[] z, double[] rate) {
    if (evaluate(z, rate, false)) {
      for (int i = 0; i < n; i++) {
        rate[i] = rate[i] / knots.units()[i] + push[i];
      }
    }
  }

  /** Writes the readings at a knot. */
  public void read(double[] z, double[] y) {
    if (!hidden) {
      for (int i = 0; i < n; i++) {
        y[i] = z[i] + bias[i];
      }
    } else if (evaluate(z, y, true)) {
      for (int i = 0; i < y.length; i++) {
        y[i] = readings.scaled(i, y[i]) + bias[i];
      }
    }
  }

  private boolean evaluate(double[] z, double[] out, boolean outputs) {
    boolean valid = true;
    for (int i = 0; i < n; i++) {
      valid &= Math.abs(z[i]) < BOUND;
      x[i] = knots.own(i, z[i]);
    }
    for (int j = 0; j < m; j++) {
      valid &= Math.abs(z[n + j]) < BOUND;
      u[j] = knots.own(n + j, z[n + j]);
    }
    try {
      if (valid && outputs) {
        plant.output(x, u, out);
      } else if (valid) {
        plant.field(x, u, out);
      }
    } catch (NumericalException e) {
      valid = false;
    }
    if (!valid) {
      Arrays.fill(out, Double.NaN);
    }
    return valid;
  }

  /** Writes A and B, by rows, as the entries of one stage. It takes the rate at z. */
  void rateSlopes(double[] z, double[] rate, int stage, double[] a, double[] b) {
    for (int c = 0; c < n + m; c++) {
      double inverse = 1 / nudge(z, c, nudged, false);
      for (int i = 0; i < n; i++) {
        double slope = (nudged[i] - rate[i]) * inverse;
        if (c < n) {
          a[(stage * n + i) * n + c] = slope;
        } else {
          b[(stage * n + i) * m + c - n] = slope;
        }
      }
    }
  }

  /** Writes the derivative of the readings y in the knot z. */
  void readingSlopes(double[] z, double[] y, double[][] slopes) {
    for (int c = 0; c < n + m; c++) {
      double step = hidden ? nudge(z, c, nudgedReading, true) : 0;
      for (int i = 0; i < y.length; i++) {
        slopes[i][c] = hidden ? (nudgedReading[i] - y[i]) / step : i == c ? 1 : 0;
      }
    }
  }

  /** Evaluates beside z, on the other side if the first has no value, and returns the step. */
  private double nudge(double[] z, int c, double[] out, boolean outputs) {
    double here = z[c];
    double step = -NUDGE * (1 + Math.abs(here));
    do {
      step = -step;
      z[c] = here + step;
      if (outputs) {
        read(z, out);
      } else {
        rate(z, out);
      }
    } while (step > 0 && Double.isNaN(out[0]));
    z[c] = here;
    return step;
  }
}
