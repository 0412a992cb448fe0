package org.clmd.core.internal.mpc;

import org.clmd.core.internal.algebra.Dense;

/**
 * Minimises gᵀ d + ½ dᵀ H d over a box that holds 0, by the primal active-set method. It has one
 * unknown for each input and runs in every period of every iteration, where setting up a general
 * solver would cost many times the work.
 */
final class BoxQp {
  final double[][] hessian;
  final double[] gradient;
  final Box box;

  private final int size;
  private final boolean[] held;

  /** L of L D Lᵀ under the diagonal and D on it, for H with the identity in the held places. */
  private final double[][] factor;

  private final double[] step;

  BoxQp(int size) {
    this.size = size;
    hessian = new double[size][size];
    gradient = new double[size];
    box = Box.unbounded(size);
    held = new boolean[size];
    factor = new double[size][size];
    step = new double[size];
  }

  /** Writes the minimiser, and returns whether H was positive definite. */
  boolean minimise(double[] d) {
    for (int i = 0; i < size; i++) {
      d[i] = 0;
      held[i] = (gradient[i] > 0 ? box.lower() : box.upper())[i] == 0;
    }
    // Each round holds or frees one unknown; the limit only guards against cycling on rounding.
    for (int round = 0; round < 10 * size; round++) {
      if (!factorise()) {
        return false;
      }
      for (int i = 0; i < size; i++) {
        step[i] = -slope(i, d);
      }
      solve(step);
      if (!move(d) && !release(d)) {
        return true;
      }
    }
    return factorise();
  }

  private double slope(int i, double[] d) {
    return gradient[i] + Dense.dot(hessian[i], d);
  }

  /** Goes along the step, and returns whether a bound stopped it. */
  private boolean move(double[] d) {
    double share = 1;
    int blocked = -1;
    for (int i = 0; i < size; i++) {
      double reached = d[i] + share * step[i];
      if (box.excess(i, reached) != 0) {
        share = (box.clamp(i, reached) - d[i]) / step[i];
        blocked = i;
      }
    }
    for (int i = 0; i < size; i++) {
      d[i] = box.clamp(i, d[i] + (i == blocked ? 1 : share) * step[i]);
      held[i] |= i == blocked;
    }
    return blocked >= 0;
  }

  /** Frees an unknown that is pulled inwards, and returns whether there was one. */
  private boolean release(double[] d) {
    for (int i = 0; i < size; i++) {
      double slope = held[i] ? slope(i, d) : 0;
      if ((slope < 0 && d[i] < box.upper()[i]) || (slope > 0 && d[i] > box.lower()[i])) {
        held[i] = false;
        return true;
      }
    }
    return false;
  }

  private boolean factorise() {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = held[i] || held[j] ? (i == j ? 1 : 0) : hessian[i][j];
        for (int k = 0; k < j; k++) {
          sum -= factor[i][k] * factor[j][k] * factor[k][k];
        }
        factor[i][j] = i == j ? sum : sum / factor[j][j];
      }
      if (!(factor[i][i] > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Replaces v by H⁻¹ v over the unknowns that are free, and by 0 for those at a bound. */
  void solve(double[] v) {
    for (int i = 0; i < size; i++) {
      v[i] = held[i] ? 0 : v[i];
      for (int k = 0; k < i; k++) {
        v[i] -= factor[i][k] * v[k];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      v[i] /= factor[i][i];
      for (int k = i + 1; k < size; k++) {
        v[i] -= factor[k][i] * v[k];
      }
    }
  }
}
