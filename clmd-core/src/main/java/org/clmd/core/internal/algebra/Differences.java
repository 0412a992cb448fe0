package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;

/** Derivatives by central differences of fourth order. */
public final class Differences {
  /** Long for its order, since a fitted field carries far more rounding than one operation. */
  private static final double STEP = 1e-3;

  private Differences() {}

  /** Returns the derivative at x along a direction, given the coordinates' typical sizes. */
  public static double[] along(
      UnaryOperator<double[]> function, double[] x, double[] direction, double[] scales) {
    double speed =
        IntStream.range(0, x.length)
            .mapToDouble(i -> Math.abs(direction[i]) / scales[i])
            .max()
            .orElse(0);
    double step = speed > 0 ? STEP / speed : 1;
    DoubleFunction<double[]> at =
        k -> {
          double[] y = new double[x.length];
          Arrays.setAll(y, i -> x[i] + k * step * direction[i]);
          return function.apply(y);
        };
    double[] a = at.apply(1);
    double[] b = at.apply(-1);
    double[] c = at.apply(2);
    double[] d = at.apply(-2);
    return IntStream.range(0, a.length)
        .mapToDouble(i -> (8 * (a[i] - b[i]) - (c[i] - d[i])) / (12 * step))
        .toArray();
  }

  /** Returns the Jacobian, with one column for each coordinate, whose typical sizes are given. */
  public static double[][] jacobian(UnaryOperator<double[]> function, double[] x, double[] scales) {
    double[][] columns = new double[x.length][];
    for (int j = 0; j < x.length; j++) {
      double[] direction = new double[x.length];
      direction[j] = 1;
      columns[j] = along(function, x, direction, scales);
    }
    return Matrix.of(columns).transpose().toArray();
  }
}
