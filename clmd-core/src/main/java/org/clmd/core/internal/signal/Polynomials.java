package org.clmd.core.internal.signal;

import java.util.Arrays;

/** Polynomials that are orthonormal over weighted points, by their three-term recurrence. */
public final class Polynomials {
  private final double[][] values;
  private final double[] atZero;
  private final double[] slopeAtZero;

  /** Builds those up to the given degree, which is less than the number of points. */
  public Polynomials(double[] points, double[] weights, int degree) {
    values = new double[degree + 1][points.length];
    atZero = new double[degree + 1];
    slopeAtZero = new double[degree + 1];
    atZero[0] = 1 / Math.sqrt(Arrays.stream(weights).sum());
    Arrays.fill(values[0], atZero[0]);
    double below = 0;
    for (int d = 0; d < degree; d++) {
      int before = Math.max(0, d - 1);
      double centre = 0;
      for (int k = 0; k < points.length; k++) {
        centre += weights[k] * points[k] * values[d][k] * values[d][k];
      }
      double squares = 0;
      for (int k = 0; k < points.length; k++) {
        values[d + 1][k] = (points[k] - centre) * values[d][k] - below * values[before][k];
        squares += weights[k] * values[d + 1][k] * values[d + 1][k];
      }
      double norm = Math.sqrt(squares);
      for (int k = 0; k < points.length; k++) {
        values[d + 1][k] /= norm;
      }
      atZero[d + 1] = (-centre * atZero[d] - below * atZero[before]) / norm;
      slopeAtZero[d + 1] =
          (atZero[d] - centre * slopeAtZero[d] - below * slopeAtZero[before]) / norm;
      below = norm;
    }
  }

  /** Returns the polynomial of degree d at point k. */
  public double value(int d, int k) {
    return values[d][k];
  }

  double atZero(int d) {
    return atZero[d];
  }

  double slopeAtZero(int d) {
    return slopeAtZero[d];
  }
}
