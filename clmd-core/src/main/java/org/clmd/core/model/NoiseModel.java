package org.clmd.core.model;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;

/**
 * The white noises w and v of dx/dt = f(x) + g(x) u + w and y_k = h(x_k) + D u_k + v_k.
 *
 * @since 1.1.0
 */
public final class NoiseModel {
  private final Matrix process;
  private final Matrix sensors;

  /**
   * Copies the spectral density of w, n × n, and the covariance of v, p × p.
   *
   * @throws InvalidInputException unless both are square and finite, with no negative variance
   */
  public NoiseModel(double[][] process, double[][] sensors) {
    this.process = covariance("the process noise", process);
    this.sensors = covariance("the sensor noise", sensors);
  }

  private static Matrix covariance(String name, double[][] entries) {
    Matrix matrix = Matrix.of(entries);
    boolean valid = matrix.rows() == matrix.columns() && matrix.isFinite();
    for (int i = 0; valid && i < matrix.rows(); i++) {
      valid = matrix.get(i, i) >= 0;
    }
    if (!valid) {
      throw new InvalidInputException(
          name + " must be a square, finite matrix with no negative entry on its diagonal");
    }
    return matrix;
  }

  /** Returns the spectral density of w, n × n: the covariance that x gains in unit time. */
  public double[][] process() {
    return process.toArray();
  }

  /** Returns the covariance of v, p × p. */
  public double[][] sensors() {
    return sensors.toArray();
  }
}
