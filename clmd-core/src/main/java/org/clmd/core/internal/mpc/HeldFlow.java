package org.clmd.core.internal.mpc;

import static org.clmd.core.internal.algebra.DormandPrince.STAGES;

import java.util.Arrays;
import org.clmd.core.internal.algebra.DormandPrince;
import org.clmd.core.internal.algebra.StageSweep;
import org.clmd.core.internal.simd.SimdChoice;
import org.jspecify.annotations.Nullable;

/** Carries a knot across a period in which each held input changes once, with its derivatives. */
final class HeldFlow implements DormandPrince.Field {
  /** The error allowed in a substep, in typical sizes. Feedback mends far more in each period. */
  private static final double TOLERANCE = 1e-6;

  /**
   * The most that the fastest mode may do in a substep. At rest the error is zero at any length, so
   * it cannot tell that a stiff plant's derivatives are wrong.
   */
  private static final double MAX_EXPONENT = 1.5;

  /** A path that needs this many times the usual substeps is blowing up. */
  private static final int MAX_EFFORT = 300;

  private final ScaledPlant plant;
  private final int n;
  private final int m;
  private final int stride;
  private final double longest;
  private final DormandPrince method;
  private final StageSweep sweep;
  private final double[] point;
  private final double[] x;
  private final double[] trial;

  /** A and B at each stage of the last substep, if that was differentiated. */
  private final double[] byState;

  private final double[] byInput;
  private final double[] byRate;
  private final double[] transition;
  private final double[] column;
  private final boolean[] switched;
  private boolean differentiating;

  /** Takes the size of the plant's fastest eigenvalue at rest. */
  HeldFlow(ScaledPlant plant, double fastest) {
    this.plant = plant;
    n = plant.n;
    m = plant.m;
    stride = SimdChoice.CURRENT.loops().pad(n);
    longest = MAX_EXPONENT / fastest;
    method = new DormandPrince(n);
    sweep = new StageSweep(n, stride);
    point = new double[n + m];
    x = new double[n];
    trial = new double[n];
    byState = new double[STAGES * n * n];
    byInput = new double[STAGES * n * m];
    byRate = new double[STAGES * n * stride];
    transition = new double[n * stride];
    column = new double[n];
    switched = new boolean[m];
  }

  /**
   * Writes the knot that follows z, and returns whether it could.
   *
   * @param u the new inputs; until its time in {@code switches}, each is still the one in z
   * @param slopes if given, its n + 2m rows receive the derivative of the next state in each entry
   *     of [z, u]
   */
  boolean advance(
      double[] z,
      double[] u,
      double[] switches,
      double duration,
      double[] next,
      double @Nullable [][] slopes) {
    differentiating = slopes != null;
    for (int c = 0; slopes != null && c < slopes.length; c++) {
      for (int i = 0; i < n; i++) {
        slopes[c][i] = i == c ? 1 : 0;
      }
    }
    System.arraycopy(z, 0, x, 0, n);
    for (double from = 0; from < duration; ) {
      double to = duration;
      for (int j = 0; j < m; j++) {
        switched[j] = switches[j] <= from;
        point[n + j] = switched[j] ? u[j] : z[n + j];
        to = switched[j] ? to : Math.min(to, switches[j]);
      }
      if (!integrate(to - from, slopes)) {
        return false;
      }
      from = to;
    }
    System.arraycopy(x, 0, next, 0, n);
    System.arraycopy(u, 0, next, n, m);
    return true;
  }

  private boolean integrate(double span, double @Nullable [][] slopes) {
    double left = span;
    double wanted = Math.min(span, longest);
    for (double attempts = MAX_EFFORT * (span / wanted); attempts > 0; attempts--) {
      double count = Math.ceil(left / wanted);
      double h = left / count;
      System.arraycopy(x, 0, trial, 0, n);
      double error = method.step(this, trial, h) / (TOLERANCE * (1 + largest(x)));
      if (error <= 1) {
        System.arraycopy(trial, 0, x, 0, n);
        if (slopes != null) {
          chain(h, slopes);
        }
        if (count == 1) {
          return true;
        }
        left -= h;
      }
      // The usual rule for a fifth-order method, within a factor of five either way.
      double change = error < 1e3 ? Math.min(5, 0.8 * Math.pow(error, -0.2)) : 0.2;
      wanted = Math.min(longest, change * h);
    }
    return false;
  }

  private static double largest(double[] values) {
    double most = 0;
    for (double value : values) {
      most = Math.abs(value) > most ? Math.abs(value) : most;
    }
    return most;
  }

  @Override
  public void rate(int stage, double[] state, double[] rate) {
    for (int i = 0; i < n; i++) {
      point[i] = state[i];
    }
    plant.rate(point, rate);
    if (differentiating && stage < STAGES) {
      plant.rateSlopes(point, rate, stage, byState, byInput);
    }
  }

  /** Carries the derivatives across the substep just taken. */
  private void chain(double h, double[][] slopes) {
    Arrays.fill(transition, 0);
    for (int i = 0; i < n; i++) {
      transition[i * stride + i] = 1;
    }
    sweep.sweep(h, 0, byState, byRate, transition);
    for (double[] slope : slopes) {
      for (int i = 0; i < n; i++) {
        column[i] = slope[i];
        slope[i] = 0;
      }
      for (int i = 0; i < n; i++) {
        add(column[i], transition, i, slope);
      }
    }
    for (int j = 0; j < m; j++) {
      double[] slope = slopes[switched[j] ? n + m + j : n + j];
      for (int row = 0; row < STAGES * n; row++) {
        add(byInput[row * m + j], byRate, row, slope);
      }
    }
  }

  private void add(double factor, double[] rows, int row, double[] sum) {
    for (int i = 0; i < n; i++) {
      sum[i] += factor * rows[row * stride + i];
    }
  }
}
