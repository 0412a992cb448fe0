package org.clmd.core.internal.field;

import org.clmd.core.internal.algebra.Differences;

/** A function from a state to several numbers. */
public interface StateFunction {
  /** Returns how many numbers. */
  int size();

  /** Writes the value at x from the start of {@code out}. */
  void evaluate(double[] x, double[] out);

  default double[] evaluate(double[] x) {
    double[] out = new double[size()];
    evaluate(x, out);
    return out;
  }

  /**
   * Returns the size × n Jacobian. The states' typical sizes serve where differences are needed.
   */
  default double[][] jacobian(double[] x, double[] scales) {
    return Differences.jacobian(this::evaluate, x, scales);
  }
}
