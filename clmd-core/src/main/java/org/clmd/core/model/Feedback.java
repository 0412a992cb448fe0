package org.clmd.core.model;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;

/** A state feedback law u = μ(x). */
@FunctionalInterface
public interface Feedback extends ControlLaw {
  /** Returns the m inputs, and neither keeps nor changes x. */
  double[] input(double[] x);

  @Override
  default double[] input(double t, double[] x) {
    return input(x);
  }

  /**
   * Returns u = gain · x, for an m × n gain. Note the sign: stabilising gains are usually negative.
   */
  static Feedback linear(double[]... gain) {
    Matrix matrix = Matrix.of(gain);
    return new Feedback() {
      @Override
      public double[] input(double[] x) {
        double[] u = new double[matrix.rows()];
        input(0, x, u);
        return u;
      }

      @Override
      public void input(double t, double[] x, double[] u) {
        Checks.lawSize(matrix.rows(), u.length);
        if (u.length > 0 && x.length != matrix.columns()) {
          throw new InvalidInputException(
              "the feedback gain has "
                  + matrix.columns()
                  + " columns; give one for each of the "
                  + x.length
                  + " states");
        }
        for (int j = 0; j < u.length; j++) {
          u[j] = 0;
          for (int i = 0; i < x.length; i++) {
            u[j] += matrix.get(j, i) * x[i];
          }
        }
      }
    };
  }

  /** Returns the law of a plant with no input. */
  static Feedback none() {
    return linear();
  }
}
