package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;

/**
 * Derivatives by central differences of fourth order, which check themselves: where a function
 * bends within the step, the step shrinks until two estimates agree.
 */
public final class Differences {
  /** Long for its order, since a fitted field carries far more rounding than one operation. */
  private static final double STEP = 1e-3;

  /** The least typical size, as a share of the coordinate, that its rounding does not swamp. */
  private static final double LEAST_SIZE = 1e-4;

  /** Two slopes this close leave a fourth-order error of about the square. */
  private static final double AGREEMENT = 1e-4;

  /** A change under this share of the function's value is rounding. */
  private static final double ROUNDING = 1e-13;

  private static final double SHRINK = 8;

  /** Enough for a feature ten million times smaller than the typical size. */
  private static final int MAX_SHRINKS = 8;

  /** The slopes at one step, and which of them the function's straightness vouches for. */
  private static final class Estimate {
    final double[] slopes;
    final boolean[] sure;

    Estimate(DoubleFunction<double[]> line, double step) {
      double[] a = line.apply(step);
      double[] b = line.apply(-step);
      double[] c = line.apply(2 * step);
      double[] d = line.apply(-2 * step);
      slopes = new double[a.length];
      sure = new boolean[a.length];
      for (int i = 0; i < a.length; i++) {
        double near = a[i] - b[i];
        double far = c[i] - d[i];
        slopes[i] = (8 * near - far) / (12 * step);
        sure[i] =
            Math.abs(near - far / 2) <= AGREEMENT * Math.abs(near) + ROUNDING * Math.abs(a[i]);
      }
    }

    /** Takes the slopes on which two shorter steps agree. One alone may be lucky rounding. */
    void amend(Estimate coarse, Estimate fine) {
      for (int i = 0; i < slopes.length; i++) {
        double slope = fine.slopes[i];
        if (!sure[i] && Math.abs(slope - coarse.slopes[i]) <= AGREEMENT * Math.abs(slope)) {
          slopes[i] = slope;
          sure[i] = true;
        }
      }
    }

    boolean settled() {
      for (boolean one : sure) {
        if (!one) {
          return false;
        }
      }
      return true;
    }
  }

  private Differences() {}

  /** Returns the derivative at x along a direction, given the coordinates' typical sizes. */
  public static double[] along(
      UnaryOperator<double[]> function, double[] x, double[] direction, double[] scales) {
    double speed = 0;
    for (int i = 0; i < x.length; i++) {
      double size = Math.max(scales[i], LEAST_SIZE * Math.abs(x[i]));
      speed = Math.max(speed, Math.abs(direction[i]) / size);
    }
    return slopes(
        h -> function.apply(Linear.sum(x, h, direction)),
        speed > 0 ? STEP / speed : 1,
        MAX_SHRINKS);
  }

  private static double[] slopes(DoubleFunction<double[]> line, double step, int shrinks) {
    Estimate best;
    try {
      best = new Estimate(line, step);
    } catch (NumericalException e) {
      if (shrinks == 0) {
        throw e;
      }
      // The step left the function's domain, as it does beside the root of a small level.
      return slopes(line, step / SHRINK, shrinks - 1);
    }
    Estimate coarse = best;
    for (int k = 1; k <= shrinks && !best.settled(); k++) {
      Estimate fine = new Estimate(line, step / Math.pow(SHRINK, k));
      best.amend(coarse, fine);
      coarse = fine;
    }
    return best.slopes;
  }

  /** Returns the Jacobian, with one column for each coordinate, whose typical sizes are given. */
  public static double[][] jacobian(UnaryOperator<double[]> function, double[] x, double[] scales) {
    return matrix(function, x, scales).toArray();
  }

  /** Returns {@link #jacobian} as a matrix, which keeps its rows when x is empty. */
  public static Matrix matrix(UnaryOperator<double[]> function, double[] x, double[] scales) {
    if (x.length == 0) {
      return Matrix.zeros(function.apply(x).length, 0);
    }
    double[][] columns = new double[x.length][];
    Arrays.setAll(
        columns, j -> along(function, x, Dense.tabulate(x.length, i -> i == j ? 1 : 0), scales));
    return Matrix.of(columns).transpose();
  }
}
