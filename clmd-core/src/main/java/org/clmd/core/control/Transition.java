package org.clmd.core.control;

import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/** The exact effect of dx/dt = A x + B u + w over a step, by Taylor series and doubling. */
final class Transition {
  /** At this norm of A h, the series' {@link #TERMS} terms leave only rounding. */
  private static final double SHORT = 0.125;

  private static final int TERMS = 10;

  private Transition() {}

  /** Returns Φ = exp(A t). */
  static Matrix state(Matrix a, double t) {
    int doublings = doublings(a, t);
    // Doubling Φ − I keeps the digits that adding I would drop.
    Matrix change = change(a, Math.scalb(t, -doublings));
    for (int k = 0; k < doublings; k++) {
      change = doubled(change);
    }
    return plusIdentity(change);
  }

  /** Returns Γ = ∫ exp(A s) ds B over [0, t], the effect of a held input. */
  static Matrix input(Matrix a, Matrix b, double t) {
    int n = a.rows();
    int m = b.columns();
    Matrix both = state(Linear.above(Linear.beside(a, b), Matrix.zeros(m, n + m)), t);
    return Dense.tabulate(n, m, (i, j) -> both.get(i, n + j));
  }

  /** Returns ∫ exp(A s) Q exp(Aᵀ s) ds over [0, t], the covariance that noise of density Q adds. */
  static Matrix gramian(Matrix a, Matrix q, double t) {
    int doublings = doublings(a, t);
    double h = Math.scalb(t, -doublings);
    Matrix term = Linear.scaled(h, q);
    Matrix sum = term;
    for (int k = 2; k <= TERMS; k++) {
      term = Linear.scaled(2 * h / k, Linear.symmetric(Linear.product(a, term)));
      sum = Linear.sum(sum, 1, term);
    }
    Matrix change = change(a, h);
    for (int k = 0; k < doublings; k++) {
      sum = Linear.sum(sum, 1, Linear.congruence(plusIdentity(change), sum));
      change = doubled(change);
    }
    return sum;
  }

  private static int doublings(Matrix a, double t) {
    return Math.max(0, Math.getExponent(Linear.norm(a.data()) * t / SHORT) + 1);
  }

  private static Matrix change(Matrix a, double h) {
    Matrix sum = Linear.scaled(h / TERMS, a);
    for (int k = TERMS - 1; k >= 1; k--) {
      sum = Linear.scaled(h / k, Linear.product(a, plusIdentity(sum)));
    }
    return sum;
  }

  private static Matrix doubled(Matrix change) {
    return Linear.sum(Linear.product(change, change), 2, change);
  }

  private static Matrix plusIdentity(Matrix a) {
    return Linear.sum(a, 1, Dense.identity(a.rows()));
  }
}
