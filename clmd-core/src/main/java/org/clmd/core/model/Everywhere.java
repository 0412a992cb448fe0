package org.clmd.core.model;

import org.clmd.core.internal.algebra.Dense;

/** The coverage of a known plant. */
record Everywhere(int size, int inputs) implements Coverage {
  @Override
  public boolean contains(double[] x) {
    return true;
  }

  @Override
  public double[] lower() {
    return filled(Double.NEGATIVE_INFINITY);
  }

  @Override
  public double[] upper() {
    return filled(Double.POSITIVE_INFINITY);
  }

  @Override
  public double[] scales() {
    return filled(1);
  }

  @Override
  public double[] inputScales() {
    return Dense.tabulate(inputs, j -> 1);
  }

  @Override
  public double[][] samples() {
    return new double[0][];
  }

  private double[] filled(double value) {
    return Dense.tabulate(size, i -> value);
  }
}
