package org.clmd.api;

/** A kernel k(x, y) = φ(‖x − y‖²), which backends evaluate in batches. */
@FunctionalInterface
public interface RadialKernel extends DifferentiableKernel {
  /** Returns φ, a function of the squared distance. It is asked for often, so build it once. */
  Profile profile();

  @Override
  default double value(double[] x, double[] y) {
    return profile().value(squaredDistance(x, y));
  }

  @Override
  default void gradient(double[] x, double[] y, double[] gradient) {
    double s = squaredDistance(x, y);
    // At x = y the gradient vanishes by symmetry, even where φ has no slope.
    double slope = s == 0 ? 0 : profile().slope(s);
    for (int i = 0; i < x.length; i++) {
      gradient[i] = 2 * slope * (x[i] - y[i]);
    }
  }

  private static double squaredDistance(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (x[i] - y[i]) * (x[i] - y[i]);
    }
    return sum;
  }
}
