package org.clmd.core.internal.backend;

import java.util.Arrays;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.simd.Loops;

/**
 * The symmetric eigenproblem, by Householder's reduction and the implicit QL method with
 * Wilkinson's shift (Golub and Van Loan, section 8.3). The eigenvectors are kept as rows, so that
 * every reflection and rotation runs on SIMD.
 */
final class SymmetricQl {
  /** For each row, as in LAPACK; two or three steps settle most eigenvalues. */
  private static final int MAX_STEPS = 30;

  /** A smaller sum of squares has lost digits to underflow, and is taken as zero. */
  private static final double NEGLIGIBLE = 1e-280;

  /** The diagonal, which ends as the eigenvalues. */
  final double[] values;

  /** The eigenvectors, padded with zeros to whole vectors. */
  final double[][] vectors;

  private final Loops loops;
  private final int n;

  /** Entry i joins i to i + 1. */
  private final double[] beside;

  /** Decomposes a matrix whose largest entry is near 1. */
  SymmetricQl(Loops loops, Matrix a, Execution execution) {
    this.loops = loops;
    n = a.rows();
    values = new double[n];
    beside = new double[n];
    vectors = new double[n][loops.pad(n)];
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOf(a.row(i), loops.pad(n)));
    for (int k = n - 1; k >= 0; k--) {
      execution.report((n - k) / 3.0 / n);
      reduce(rows, k);
    }
    for (int i = 0; i < n; i++) {
      execution.report((n + i) / 3.0 / n);
      vectors[i][i] = 1;
      for (int k = i + 1; k < n; k++) {
        int length = loops.pad(k);
        loops.axpy(
            -loops.dot(rows[k], 0, vectors[i], 0, length), rows[k], 0, vectors[i], 0, length);
      }
    }
    for (int i = 0; i < n; i++) {
      execution.report((2 * n + i) / 3.0 / n);
      settle(i);
    }
  }

  /** Clears row k but for its last two entries, by I − v vᵀ, and leaves v in its place. */
  private void reduce(double[][] rows, int k) {
    double[] v = rows[k];
    values[k] = v[k];
    Arrays.fill(v, k, v.length, 0);
    int length = loops.pad(k);
    double squares = loops.dot(v, 0, v, 0, length);
    if (squares < NEGLIGIBLE) {
      Arrays.fill(v, 0);
      return;
    }
    double norm = -Math.copySign(Math.sqrt(squares), v[k - 1]);
    beside[k - 1] = norm;
    double scale = 1 / Math.sqrt(squares - norm * v[k - 1]);
    v[k - 1] -= norm;
    for (int i = 0; i < k; i++) {
      v[i] *= scale;
    }
    double[] w = new double[length];
    for (int i = 0; i < k; i++) {
      w[i] = loops.dot(rows[i], 0, v, 0, length);
    }
    loops.axpy(-loops.dot(w, 0, v, 0, length) / 2, v, 0, w, 0, length);
    for (int i = 0; i < k; i++) {
      loops.axpy(-v[i], w, 0, rows[i], 0, length);
      loops.axpy(-w[i], v, 0, rows[i], 0, length);
    }
  }

  /** Iterates until entry {@code first} stands alone. */
  private void settle(int first) {
    for (int steps = 0; steps < MAX_STEPS * n; steps++) {
      int last = first;
      while (last + 1 < n && !isNegligible(last)) {
        last++;
      }
      beside[last] = 0;
      if (last == first) {
        return;
      }
      step(first, last);
    }
    throw new NumericalException("the symmetric eigenproblem did not converge");
  }

  /** The floor is under the reduction's own rounding, and spares steps that would resolve noise. */
  private boolean isNegligible(int i) {
    double size = Math.abs(values[i]) + Math.abs(values[i + 1]) + 0.25;
    return Math.abs(beside[i]) <= size * Math.ulp(0.5);
  }

  /** Shifts by the eigenvalue of the leading 2 × 2 that is nearer, and chases the bulge up. */
  private void step(int first, int last) {
    double half = (values[first + 1] - values[first]) / (2 * beside[first]);
    double shift =
        values[first] - beside[first] / (half + Math.copySign(Math.sqrt(half * half + 1), half));
    double kept = values[last] - shift;
    double bulge = beside[last - 1];
    for (int i = last - 1; i >= first; i--) {
      double squares = kept * kept + bulge * bulge;
      double radius = squares > NEGLIGIBLE ? Math.sqrt(squares) : Math.hypot(kept, bulge);
      double c = radius > 0 ? kept / radius : 1;
      double s = radius > 0 ? bulge / radius : 0;
      if (i + 1 < last) {
        beside[i + 1] = radius;
      }
      double mixed = s * (values[i] - values[i + 1]) + 2 * c * beside[i];
      values[i + 1] += s * mixed;
      values[i] -= s * mixed;
      beside[i] = c * mixed - beside[i];
      kept = beside[i];
      if (i > first) {
        bulge = s * beside[i - 1];
        beside[i - 1] *= c;
      }
      loops.rotate(c, s, vectors[i + 1], vectors[i]);
    }
  }
}
