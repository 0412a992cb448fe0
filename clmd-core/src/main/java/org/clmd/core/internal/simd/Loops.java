package org.clmd.core.internal.simd;

import java.util.Arrays;
import java.util.Optional;

/**
 * The inner loops in scalar form, which {@link VectorLoops} overrides. A {@code length} is always a
 * multiple of {@link #lanes}; a {@code count} is any number.
 */
public class Loops {
  /** The powers that {@link #addMoments} takes at once. */
  public static final int POWERS = 4;

  /** Returns the number of doubles handled at once. */
  public int lanes() {
    return 4;
  }

  /** Rounds a count up to a length. */
  public final int pad(int count) {
    return (count + lanes() - 1) / lanes() * lanes();
  }

  /** Returns Σ a[aAt + i] · b[bAt + i]. */
  public double dot(double[] a, int aAt, double[] b, int bAt, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[aAt + i] * b[bAt + i];
    }
    return sum;
  }

  /** Adds scale · x[xAt + i] to y[yAt + i]. */
  public void axpy(double scale, double[] x, int xAt, double[] y, int yAt, int count) {
    for (int i = 0; i < count; i++) {
      y[yAt + i] += scale * x[xAt + i];
    }
  }

  /**
   * Copies the first {@code count} lanes of vector k of x, times scales[k], to y from yAt +
   * targets[k], for each k whose target is not negative.
   */
  public void scatter(double[] scales, double[] x, int[] targets, double[] y, int yAt, int count) {
    for (int k = 0; k < targets.length; k++) {
      for (int lane = 0; targets[k] >= 0 && lane < count; lane++) {
        y[yAt + targets[k] + lane] = scales[k] * x[k * lanes() + lane];
      }
    }
  }

  /**
   * Adds a · b to c, for a of rows × inner and b of inner × columns. Rows of b and c are
   * contiguous.
   */
  public void multiplyAdd(int rows, int inner, int columns, Strided a, Strided b, Strided c) {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < inner; k++) {
        axpy(a.data[a.index(i, k)], b.data, b.index(k, 0), c.data, c.index(i, 0), columns);
      }
    }
  }

  /** Sets out[q] to x·y_q, or to ‖x − y_q‖² if radial, where y_q is column q of y. */
  void arguments(boolean radial, double[] x, double[][] y, double[] out, int length) {
    Arrays.fill(out, 0, length, 0);
    for (int d = 0; d < x.length; d++) {
      double xd = x[d];
      double[] yd = y[d];
      if (radial) {
        for (int q = 0; q < length; q++) {
          out[q] += (xd - yd[q]) * (xd - yd[q]);
        }
      } else {
        for (int q = 0; q < length; q++) {
          out[q] += xd * yd[q];
        }
      }
    }
  }

  /** Sets out[q] to exp(scale · a[q]). */
  void exp(double scale, double[] a, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = Math.exp(scale * a[q]);
    }
  }

  /** Sets out[q] to the natural logarithm of a[q]. */
  void log(double[] a, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = Math.log(a[q]);
    }
  }

  /** Sets out[at + lane] to the sum of a[q] · b[q] over the q of that lane. */
  public void laneDots(double[] a, double[] b, int length, double[] out, int at) {
    for (int lane = 0; lane < lanes(); lane++) {
      double sum = 0;
      for (int q = lane; q < length; q += lanes()) {
        sum += a[q] * b[q];
      }
      out[at + lane] = sum;
    }
  }

  /**
   * For each of the first {@code rows} of w, an even number, and within it each power j under
   * {@link #POWERS}, adds the {@link #laneDots} of h · xʲ and that row to out, one after another.
   */
  public void addMoments(
      double[] h, double[] x, double[][] w, int rows, int length, double[] out, int at) {
    for (int r = 0; r < rows; r++) {
      for (int lane = 0; lane < lanes(); lane++) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int q = lane; q < length; q += lanes()) {
          double term = h[q] * w[r][q];
          double square = x[q] * x[q];
          s0 += term;
          s1 += term * x[q];
          s2 += term * square;
          s3 += term * x[q] * square;
        }
        int to = at + r * POWERS * lanes() + lane;
        out[to] += s0;
        out[to + lanes()] += s1;
        out[to + 2 * lanes()] += s2;
        out[to + 3 * lanes()] += s3;
      }
    }
  }

  /** Sets out[q] to a[q] · b[q]. */
  public final void product(double[] a, double[] b, double[] out, int length) {
    product(a, b, 0, out, 0, length);
  }

  /** Sets out[at + q] to a[q] · b[bAt + q]. */
  public void product(double[] a, double[] b, int bAt, double[] out, int at, int length) {
    for (int q = 0; q < length; q++) {
      out[at + q] = a[q] * b[bAt + q];
    }
  }

  /** Adds a[q] · b[from + q] to b[to + q]. */
  public void addProduct(double[] a, double[] b, int from, int to, int length) {
    for (int q = 0; q < length; q++) {
      b[to + q] += a[q] * b[from + q];
    }
  }

  /** Replaces x and y, which are whole vectors long, with c x + s y and c y − s x. */
  public void rotate(double c, double s, double[] x, double[] y) {
    for (int q = 0; q < x.length; q++) {
      double old = x[q];
      x[q] = c * old + s * y[q];
      y[q] = c * y[q] - s * old;
    }
  }

  /** Returns a fused loop of this shape, if there is one. */
  public Optional<Sweep> sweep(Sweep.Shape shape) {
    return Optional.empty();
  }
}
