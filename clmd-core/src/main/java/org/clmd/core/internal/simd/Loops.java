package org.clmd.core.internal.simd;

import java.util.Arrays;
import java.util.Optional;

/**
 * The inner loops in scalar form, which {@link VectorLoops} overrides. A {@code length} is always a
 * multiple of {@link #lanes}; a {@code count} is any number.
 */
public class Loops {
  /** The rows that {@link #addLaneDots} takes at once. */
  public static final int DOTS = 4;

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
  public void exp(double scale, double[] a, double[] out, int length) {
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

  /** Adds {@link #laneDots} of a with each of {@link #DOTS} rows of b to out, one after another. */
  public void addLaneDots(double[] a, double[][] b, int row, int length, double[] out, int at) {
    for (int r = 0; r < DOTS; r++) {
      double[] other = b[row + r];
      for (int lane = 0; lane < lanes(); lane++) {
        double sum = 0;
        for (int q = lane; q < length; q += lanes()) {
          sum += a[q] * other[q];
        }
        out[at + r * lanes() + lane] += sum;
      }
    }
  }

  /** Sets out[at + q] to a[q] · b[q]. */
  public void product(double[] a, double[] b, double[] out, int at, int length) {
    for (int q = 0; q < length; q++) {
      out[at + q] = a[q] * b[q];
    }
  }

  /** Returns a fused loop of this shape, if there is one. */
  public Optional<Sweep> sweep(Sweep.Shape shape) {
    return Optional.empty();
  }
}
