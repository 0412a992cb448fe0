package org.clmd.core.internal.backend;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.clmd.api.Complex;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * An eigenvector of a Hessenberg matrix H with entries near 1, by solving (H − λ I) x = b for a
 * random b. EJML gives no complex eigenvectors, and Commons Math's iteration stalls on products of
 * Gram matrices.
 */
final class InverseIteration {
  private static final int ATTEMPTS = 4;
  private static final double TINY = Math.ulp(1.0);
  private static final double HUGE = 1e100;

  /** A complex vector. */
  static final class Vector {
    final double[] re;
    final double[] im;

    Vector(double[] re) {
      this.re = re;
      im = new double[re.length];
    }

    private double size(int i) {
      return Math.abs(re[i]) + Math.abs(im[i]);
    }

    private Complex over(int i, Vector other) {
      double squares = other.re[i] * other.re[i] + other.im[i] * other.im[i];
      return new Complex(
          (re[i] * other.re[i] + im[i] * other.im[i]) / squares,
          (im[i] * other.re[i] - re[i] * other.im[i]) / squares);
    }

    private void set(int i, Complex value) {
      re[i] = value.re();
      im[i] = value.im();
    }

    private void subtract(Complex factor, Vector other, int count) {
      for (int i = 0; i < count; i++) {
        re[i] -= factor.re() * other.re[i] - factor.im() * other.im[i];
        im[i] -= factor.re() * other.im[i] + factor.im() * other.re[i];
      }
    }

    private void scale(double factor) {
      Arrays.setAll(re, i -> factor * re[i]);
      Arrays.setAll(im, i -> factor * im[i]);
    }
  }

  private final Matrix columns;
  private final Complex value;

  /** Random starts give a repeated eigenvalue independent vectors. */
  private final SplittableRandom random;

  private InverseIteration(Matrix columns, Complex value, int seed) {
    this.columns = columns;
    this.value = value;
    random = new SplittableRandom(seed);
  }

  /** Returns a unit eigenvector, given Hᵀ. */
  static Vector eigenvector(Matrix columns, Complex value, int seed) {
    InverseIteration solver = new InverseIteration(columns, value, seed);
    Vector best = new Vector(new double[columns.rows()]);
    double most = 0;
    // The residual is the inverse of the growth, and a start may be unlucky.
    for (int attempt = 0; attempt < ATTEMPTS && most * TINY < 1e-2; attempt++) {
      Vector x = solver.solve();
      double growth = Math.sqrt(Dense.dot(x.re, x.re) + Dense.dot(x.im, x.im));
      if (growth > most) {
        x.scale(1 / growth);
        best = x;
        most = growth;
      }
    }
    return best;
  }

  private Vector column(int k) {
    Vector column = new Vector(columns.row(k));
    column.set(k, new Complex(column.re[k] - value.re(), -value.im()));
    return column;
  }

  /**
   * Eliminates by columns from the last, so that each is used for back-substitution and dropped.
   */
  private Vector solve() {
    int n = columns.rows();
    Vector x = new Vector(random.doubles(n, -1, 1).toArray());
    Complex[] multipliers = new Complex[n];
    boolean[] swapped = new boolean[n];
    Vector left = column(n - 1);
    for (int k = n - 1; k >= 0; k--) {
      Vector next = column(Math.max(0, k - 1));
      swapped[k] = k > 0 && next.size(k) > left.size(k);
      Vector pivot = swapped[k] ? next : left;
      left = swapped[k] ? left : next;
      if (pivot.size(k) < TINY) {
        pivot.set(k, new Complex(TINY, 0));
      }
      multipliers[k] = left.over(k, pivot);
      left.subtract(multipliers[k], pivot, k);
      Complex entry = x.over(k, pivot);
      x.set(k, entry);
      x.subtract(entry, pivot, k);
      if (x.size(k) > HUGE) {
        x.scale(1 / Math.sqrt(HUGE));
      }
    }
    for (int k = 1; k < n; k++) {
      Complex m = multipliers[k];
      Complex below = new Complex(x.re[k - 1], x.im[k - 1]);
      Complex own =
          new Complex(
              x.re[k] - m.re() * below.re() + m.im() * below.im(),
              x.im[k] - m.re() * below.im() - m.im() * below.re());
      x.set(k - 1, swapped[k] ? own : below);
      x.set(k, swapped[k] ? below : own);
    }
    return x;
  }
}
