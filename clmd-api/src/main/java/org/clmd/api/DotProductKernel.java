package org.clmd.api;

/** A kernel k(x, y) = φ(x·y), which backends evaluate in batches. */
@FunctionalInterface
public interface DotProductKernel extends DifferentiableKernel {
  /** Returns φ. It is asked for often, so build it once. */
  Profile profile();

  @Override
  default double value(double[] x, double[] y) {
    return profile().value(dot(x, y));
  }

  @Override
  default void gradient(double[] x, double[] y, double[] gradient) {
    double slope = profile().slope(dot(x, y));
    for (int i = 0; i < x.length; i++) {
      gradient[i] = slope * y[i];
    }
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
