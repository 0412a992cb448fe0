package org.clmd.core.model;

/** The region of the state space that a model's data cover. */
public interface Coverage {
  /** Returns whether x is inside the data's box, with a 5% margin, and near some of the data. */
  boolean contains(double[] x);

  /**
   * Returns whether the model can be trusted at x under the input u, as it arrives.
   *
   * @since 1.1.0
   */
  default boolean contains(double[] x, double[] u) {
    return contains(x);
  }

  /** Returns each state's least value in the data. */
  double[] lower();

  /** Returns each state's greatest value in the data. */
  double[] upper();

  /** Returns each state's typical size: half its range, or 1 if it has none. */
  double[] scales();

  /** Returns each input's typical size, likewise. */
  double[] inputScales();

  /** Returns up to 2048 recorded states, one in each row, drawn evenly from the data. */
  double[][] samples();

  /**
   * Returns the input, as it arrived, at each of the {@link #samples}; by default zeros.
   *
   * @since 1.1.0
   */
  default double[][] inputSamples() {
    return new double[samples().length][inputScales().length];
  }
}
