package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.clmd.core.internal.simd.Loops.POWERS;
import static org.clmd.core.internal.simd.VectorLoops.LANES;
import static org.clmd.core.internal.simd.VectorLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link Loops#addMoments} on the Vector API. Java's arrays are not aligned, so a load straddles
 * two cache lines and costs three multiplications. Hence the powers are formed in registers.
 */
final class VectorMoments {
  /** Four rows take 22 registers; processors with vectors of 256 bits have only 16. */
  private static final boolean ROOMY = LANES != 4;

  private VectorMoments() {}

  static void add(
      double[] h, double[] x, double[][] w, int rows, int length, double[] out, int at) {
    int row = 0;
    for (; ROOMY && row + 4 <= rows; row += 4) {
      four(h, x, w, row, length, out, at + row * POWERS * LANES);
    }
    for (; row < rows; row += 2) {
      two(h, x, w, row, length, out, at + row * POWERS * LANES);
    }
  }

  private static void four(
      double[] h, double[] x, double[][] w, int row, int length, double[] out, int at) {
    double[] aRow = w[row];
    double[] bRow = w[row + 1];
    double[] cRow = w[row + 2];
    double[] dRow = w[row + 3];
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector a0 = zero;
    DoubleVector a1 = zero;
    DoubleVector a2 = zero;
    DoubleVector a3 = zero;
    DoubleVector b0 = zero;
    DoubleVector b1 = zero;
    DoubleVector b2 = zero;
    DoubleVector b3 = zero;
    DoubleVector c0 = zero;
    DoubleVector c1 = zero;
    DoubleVector c2 = zero;
    DoubleVector c3 = zero;
    DoubleVector d0 = zero;
    DoubleVector d1 = zero;
    DoubleVector d2 = zero;
    DoubleVector d3 = zero;
    for (int q = 0; q < length; q += LANES) {
      DoubleVector base = fromArray(SPECIES, x, q);
      DoubleVector term = fromArray(SPECIES, h, q);
      DoubleVector a = fromArray(SPECIES, aRow, q);
      DoubleVector b = fromArray(SPECIES, bRow, q);
      DoubleVector c = fromArray(SPECIES, cRow, q);
      DoubleVector d = fromArray(SPECIES, dRow, q);
      a0 = term.fma(a, a0);
      b0 = term.fma(b, b0);
      c0 = term.fma(c, c0);
      d0 = term.fma(d, d0);
      term = term.mul(base);
      a1 = term.fma(a, a1);
      b1 = term.fma(b, b1);
      c1 = term.fma(c, c1);
      d1 = term.fma(d, d1);
      term = term.mul(base);
      a2 = term.fma(a, a2);
      b2 = term.fma(b, b2);
      c2 = term.fma(c, c2);
      d2 = term.fma(d, d2);
      term = term.mul(base);
      a3 = term.fma(a, a3);
      b3 = term.fma(b, b3);
      c3 = term.fma(c, c3);
      d3 = term.fma(d, d3);
    }
    fromArray(SPECIES, out, at).add(a0).intoArray(out, at);
    fromArray(SPECIES, out, at + LANES).add(a1).intoArray(out, at + LANES);
    fromArray(SPECIES, out, at + 2 * LANES).add(a2).intoArray(out, at + 2 * LANES);
    fromArray(SPECIES, out, at + 3 * LANES).add(a3).intoArray(out, at + 3 * LANES);
    fromArray(SPECIES, out, at + 4 * LANES).add(b0).intoArray(out, at + 4 * LANES);
    fromArray(SPECIES, out, at + 5 * LANES).add(b1).intoArray(out, at + 5 * LANES);
    fromArray(SPECIES, out, at + 6 * LANES).add(b2).intoArray(out, at + 6 * LANES);
    fromArray(SPECIES, out, at + 7 * LANES).add(b3).intoArray(out, at + 7 * LANES);
    fromArray(SPECIES, out, at + 8 * LANES).add(c0).intoArray(out, at + 8 * LANES);
    fromArray(SPECIES, out, at + 9 * LANES).add(c1).intoArray(out, at + 9 * LANES);
    fromArray(SPECIES, out, at + 10 * LANES).add(c2).intoArray(out, at + 10 * LANES);
    fromArray(SPECIES, out, at + 11 * LANES).add(c3).intoArray(out, at + 11 * LANES);
    fromArray(SPECIES, out, at + 12 * LANES).add(d0).intoArray(out, at + 12 * LANES);
    fromArray(SPECIES, out, at + 13 * LANES).add(d1).intoArray(out, at + 13 * LANES);
    fromArray(SPECIES, out, at + 14 * LANES).add(d2).intoArray(out, at + 14 * LANES);
    fromArray(SPECIES, out, at + 15 * LANES).add(d3).intoArray(out, at + 15 * LANES);
  }

  private static void two(
      double[] h, double[] x, double[][] w, int row, int length, double[] out, int at) {
    double[] aRow = w[row];
    double[] bRow = w[row + 1];
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector a0 = zero;
    DoubleVector a1 = zero;
    DoubleVector a2 = zero;
    DoubleVector a3 = zero;
    DoubleVector b0 = zero;
    DoubleVector b1 = zero;
    DoubleVector b2 = zero;
    DoubleVector b3 = zero;
    for (int q = 0; q < length; q += LANES) {
      DoubleVector base = fromArray(SPECIES, x, q);
      DoubleVector term = fromArray(SPECIES, h, q);
      DoubleVector a = fromArray(SPECIES, aRow, q);
      DoubleVector b = fromArray(SPECIES, bRow, q);
      a0 = term.fma(a, a0);
      b0 = term.fma(b, b0);
      term = term.mul(base);
      a1 = term.fma(a, a1);
      b1 = term.fma(b, b1);
      term = term.mul(base);
      a2 = term.fma(a, a2);
      b2 = term.fma(b, b2);
      term = term.mul(base);
      a3 = term.fma(a, a3);
      b3 = term.fma(b, b3);
    }
    fromArray(SPECIES, out, at).add(a0).intoArray(out, at);
    fromArray(SPECIES, out, at + LANES).add(a1).intoArray(out, at + LANES);
    fromArray(SPECIES, out, at + 2 * LANES).add(a2).intoArray(out, at + 2 * LANES);
    fromArray(SPECIES, out, at + 3 * LANES).add(a3).intoArray(out, at + 3 * LANES);
    fromArray(SPECIES, out, at + 4 * LANES).add(b0).intoArray(out, at + 4 * LANES);
    fromArray(SPECIES, out, at + 5 * LANES).add(b1).intoArray(out, at + 5 * LANES);
    fromArray(SPECIES, out, at + 6 * LANES).add(b2).intoArray(out, at + 6 * LANES);
    fromArray(SPECIES, out, at + 7 * LANES).add(b3).intoArray(out, at + 7 * LANES);
  }
}
