package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops on the Vector API.
 *
 * <p>It avoids {@code lanewise(EXP)} and {@code reduceLanes}: their rounding changes when C2
 * compiles them, and results must not depend on timing. No vector is passed to or from a method of
 * ours: once a compilation is large C2 inlines only the JDK's, and a vector that crosses a call is
 * boxed.
 */
final class VectorLoops extends Loops {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private static final double[] ZEROS = new double[PointBlock.CAPACITY];
  private static final ThreadLocal<double[]> SPILL =
      ThreadLocal.withInitial(() -> new double[LANES]);

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  void exp(double scale, double[] a, double[] out, int length) {
    VectorExp.apply(scale, a, out, length);
  }

  @Override
  void log(double[] a, double[] out, int length) {
    VectorLog.apply(a, out, length);
  }

  /**
   * Takes four coordinates at a time. Zeros stand in for missing ones, as a branch would allocate.
   */
  @Override
  void arguments(boolean radial, double[] x, double[][] y, double[] out, int length) {
    for (int d = 0; d < x.length; d += 4) {
      if (radial) {
        distances(x, y, d, d == 0 ? ZEROS : out, out, length);
      } else {
        products(x, y, d, d == 0 ? ZEROS : out, out, length);
      }
    }
  }

  private static void products(
      double[] x, double[][] y, int d, double[] in, double[] out, int length) {
    double[] y0 = y[d];
    double[] y1 = orZeros(y, d + 1);
    double[] y2 = orZeros(y, d + 2);
    double[] y3 = orZeros(y, d + 3);
    DoubleVector x0 = broadcast(SPECIES, x[d]);
    DoubleVector x1 = broadcast(SPECIES, orZero(x, d + 1));
    DoubleVector x2 = broadcast(SPECIES, orZero(x, d + 2));
    DoubleVector x3 = broadcast(SPECIES, orZero(x, d + 3));
    for (int q = 0; q < length; q += LANES) {
      DoubleVector half =
          x1.fma(
              fromArray(SPECIES, y1, q),
              x0.fma(fromArray(SPECIES, y0, q), fromArray(SPECIES, in, q)));
      x3.fma(fromArray(SPECIES, y3, q), x2.fma(fromArray(SPECIES, y2, q), half)).intoArray(out, q);
    }
  }

  private static void distances(
      double[] x, double[][] y, int d, double[] in, double[] out, int length) {
    double[] y0 = y[d];
    double[] y1 = orZeros(y, d + 1);
    double[] y2 = orZeros(y, d + 2);
    double[] y3 = orZeros(y, d + 3);
    DoubleVector x0 = broadcast(SPECIES, x[d]);
    DoubleVector x1 = broadcast(SPECIES, orZero(x, d + 1));
    DoubleVector x2 = broadcast(SPECIES, orZero(x, d + 2));
    DoubleVector x3 = broadcast(SPECIES, orZero(x, d + 3));
    for (int q = 0; q < length; q += LANES) {
      DoubleVector a = x0.sub(fromArray(SPECIES, y0, q));
      DoubleVector b = x1.sub(fromArray(SPECIES, y1, q));
      DoubleVector c = x2.sub(fromArray(SPECIES, y2, q));
      DoubleVector e = x3.sub(fromArray(SPECIES, y3, q));
      e.fma(e, c.fma(c, b.fma(b, a.fma(a, fromArray(SPECIES, in, q))))).intoArray(out, q);
    }
  }

  private static double[] orZeros(double[][] y, int d) {
    return d < y.length ? y[d] : ZEROS;
  }

  private static double orZero(double[] x, int d) {
    return d < x.length ? x[d] : 0;
  }

  @Override
  public Optional<Sweep> sweep(Sweep.Shape shape) {
    return SweepTemplate.specialise(shape);
  }

  @Override
  public void laneDots(double[] a, double[] b, int length, double[] out, int at) {
    DoubleVector sum = broadcast(SPECIES, 0);
    for (int q = 0; q < length; q += LANES) {
      sum = fromArray(SPECIES, a, q).fma(fromArray(SPECIES, b, q), sum);
    }
    sum.intoArray(out, at);
  }

  @Override
  public void addMoments(
      double[] h, double[] x, double[][] w, int rows, int length, double[] out, int at) {
    VectorMoments.add(h, x, w, rows, length, out, at);
  }

  @Override
  public void product(double[] a, double[] b, int bAt, double[] out, int at, int length) {
    for (int q = 0; q < length; q += LANES) {
      fromArray(SPECIES, a, q).mul(fromArray(SPECIES, b, bAt + q)).intoArray(out, at + q);
    }
  }

  @Override
  public void addProduct(double[] a, double[] b, int from, int to, int length) {
    for (int q = 0; q < length; q += LANES) {
      fromArray(SPECIES, a, q)
          .fma(fromArray(SPECIES, b, from + q), fromArray(SPECIES, b, to + q))
          .intoArray(b, to + q);
    }
  }

  @Override
  public void rotate(double c, double s, double[] x, double[] y) {
    DoubleVector cosine = broadcast(SPECIES, c);
    DoubleVector sine = broadcast(SPECIES, s);
    DoubleVector minusSine = broadcast(SPECIES, -s);
    for (int q = 0; q < x.length; q += LANES) {
      DoubleVector a = fromArray(SPECIES, x, q);
      DoubleVector b = fromArray(SPECIES, y, q);
      a.fma(cosine, b.mul(sine)).intoArray(x, q);
      b.fma(cosine, a.mul(minusSine)).intoArray(y, q);
    }
  }

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int count) {
    int whole = SPECIES.loopBound(count);
    double sum = super.dot(a, aAt + whole, b, bAt + whole, count - whole);
    if (whole == 0) {
      return sum;
    }
    double[] spill = SPILL.get();
    DoubleVector lanes = broadcast(SPECIES, 0);
    for (int i = 0; i < whole; i += LANES) {
      lanes = fromArray(SPECIES, a, aAt + i).fma(fromArray(SPECIES, b, bAt + i), lanes);
    }
    lanes.intoArray(spill, 0);
    for (double lane : spill) {
      sum += lane;
    }
    return sum;
  }

  @Override
  public void axpy(double scale, double[] x, int xAt, double[] y, int yAt, int count) {
    int whole = SPECIES.loopBound(count);
    DoubleVector factor = broadcast(SPECIES, scale);
    for (int i = 0; i < whole; i += LANES) {
      fromArray(SPECIES, x, xAt + i)
          .fma(factor, fromArray(SPECIES, y, yAt + i))
          .intoArray(y, yAt + i);
    }
    super.axpy(scale, x, xAt + whole, y, yAt + whole, count - whole);
  }

  @Override
  public void scatter(double[] scales, double[] x, int[] targets, double[] y, int yAt, int count) {
    if (count < LANES) {
      super.scatter(scales, x, targets, y, yAt, count);
      return;
    }
    for (int k = 0; k < targets.length; k++) {
      if (targets[k] >= 0) {
        fromArray(SPECIES, x, k * LANES)
            .mul(broadcast(SPECIES, scales[k]))
            .intoArray(y, yAt + targets[k]);
      }
    }
  }

  @Override
  public void multiplyAdd(int rows, int inner, int columns, Strided a, Strided b, Strided c) {
    int whole = SPECIES.loopBound(columns);
    VectorProducts.multiplyAdd(rows, inner, whole, a, b, c);
    if (whole < columns) {
      super.multiplyAdd(
          rows,
          inner,
          columns - whole,
          a,
          Strided.rows(b.data, b.at + whole, b.rowStep),
          Strided.rows(c.data, c.at + whole, c.rowStep));
    }
  }
}
