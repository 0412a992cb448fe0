package org.clmd.core.internal.mpc;

import java.util.Arrays;

/** Half the gradient and half the Hessian of a cost, so that a square w e² adds w e and w. */
final class Quadratic {
  final double[] gradient;
  final double[][] hessian;

  Quadratic(int size) {
    gradient = new double[size];
    hessian = new double[size][size];
  }

  void clear() {
    Arrays.fill(gradient, 0);
    for (double[] row : hessian) {
      Arrays.fill(row, 0);
    }
  }

  /** Adds squares of one coordinate. */
  void add(int i, double slope, double curvature) {
    gradient[i] += slope;
    hessian[i][i] += curvature;
  }

  /** Adds squares of a quantity with the given derivative, as Gauss and Newton would. */
  void add(double[] derivative, double slope, double curvature) {
    for (int i = 0; i < derivative.length; i++) {
      if (derivative[i] != 0) {
        gradient[i] += slope * derivative[i];
        double factor = curvature * derivative[i];
        for (int j = 0; j < derivative.length; j++) {
          hessian[i][j] += factor * derivative[j];
        }
      }
    }
  }
}
