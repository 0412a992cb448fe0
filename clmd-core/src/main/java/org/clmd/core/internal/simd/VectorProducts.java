package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.clmd.core.internal.simd.VectorLoops.LANES;
import static org.clmd.core.internal.simd.VectorLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link Loops#multiplyAdd} on the Vector API, in tiles of so many rows by so many vectors. Six by
 * two is the largest that fits in 16 registers, and has enough sums in flight to hide their
 * latency. Fields are read before each loop, since C2 does not lift them over a vector load.
 */
final class VectorProducts {
  private VectorProducts() {}

  /** Takes columns that make whole vectors. */
  static void multiplyAdd(int rows, int inner, int columns, Strided a, Strided b, Strided c) {
    // Eight or nine rows are better taken as two fours than as a six and single ones.
    int sixes = rows / 6 - (rows >= 8 && rows % 6 / 2 == 1 ? 1 : 0);
    for (int j = 0; j < columns; j += 2 * LANES) {
      boolean wide = j + LANES < columns;
      int i = 0;
      for (; wide && i < 6 * sixes; i += 6) {
        sixByTwo(i, inner, j, a, b, c);
      }
      for (; i + 4 <= rows; i += 4) {
        if (wide) {
          fourByTwo(i, inner, j, a, b, c);
        } else {
          fourByOne(i, inner, j, a, b, c);
        }
      }
      for (; i < rows; i++) {
        oneByOne(i, inner, j, a, b, c);
        if (wide) {
          oneByOne(i, inner, j + LANES, a, b, c);
        }
      }
    }
  }

  private static void sixByTwo(int i, int inner, int j, Strided a, Strided b, Strided c) {
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector s0 = zero;
    DoubleVector s1 = zero;
    DoubleVector s2 = zero;
    DoubleVector s3 = zero;
    DoubleVector s4 = zero;
    DoubleVector s5 = zero;
    DoubleVector t0 = zero;
    DoubleVector t1 = zero;
    DoubleVector t2 = zero;
    DoubleVector t3 = zero;
    DoubleVector t4 = zero;
    DoubleVector t5 = zero;
    double[] as = a.data;
    double[] bs = b.data;
    int down = a.rowStep;
    int across = a.columnStep;
    int next = b.rowStep;
    int from = a.index(i, 0);
    int row = b.at + j;
    for (int k = 0; k < inner; k++, from += across, row += next) {
      DoubleVector left = fromArray(SPECIES, bs, row);
      DoubleVector right = fromArray(SPECIES, bs, row + LANES);
      DoubleVector factor = broadcast(SPECIES, as[from]);
      s0 = left.fma(factor, s0);
      t0 = right.fma(factor, t0);
      factor = broadcast(SPECIES, as[from + down]);
      s1 = left.fma(factor, s1);
      t1 = right.fma(factor, t1);
      factor = broadcast(SPECIES, as[from + 2 * down]);
      s2 = left.fma(factor, s2);
      t2 = right.fma(factor, t2);
      factor = broadcast(SPECIES, as[from + 3 * down]);
      s3 = left.fma(factor, s3);
      t3 = right.fma(factor, t3);
      factor = broadcast(SPECIES, as[from + 4 * down]);
      s4 = left.fma(factor, s4);
      t4 = right.fma(factor, t4);
      factor = broadcast(SPECIES, as[from + 5 * down]);
      s5 = left.fma(factor, s5);
      t5 = right.fma(factor, t5);
    }
    double[] cs = c.data;
    int to = c.index(i, j);
    fromArray(SPECIES, cs, to).add(s0).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t0).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s1).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t1).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s2).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t2).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s3).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t3).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s4).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t4).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s5).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t5).intoArray(cs, to + LANES);
  }

  private static void fourByTwo(int i, int inner, int j, Strided a, Strided b, Strided c) {
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector s0 = zero;
    DoubleVector s1 = zero;
    DoubleVector s2 = zero;
    DoubleVector s3 = zero;
    DoubleVector t0 = zero;
    DoubleVector t1 = zero;
    DoubleVector t2 = zero;
    DoubleVector t3 = zero;
    double[] as = a.data;
    double[] bs = b.data;
    int down = a.rowStep;
    int across = a.columnStep;
    int next = b.rowStep;
    int from = a.index(i, 0);
    int row = b.at + j;
    for (int k = 0; k < inner; k++, from += across, row += next) {
      DoubleVector left = fromArray(SPECIES, bs, row);
      DoubleVector right = fromArray(SPECIES, bs, row + LANES);
      DoubleVector factor = broadcast(SPECIES, as[from]);
      s0 = left.fma(factor, s0);
      t0 = right.fma(factor, t0);
      factor = broadcast(SPECIES, as[from + down]);
      s1 = left.fma(factor, s1);
      t1 = right.fma(factor, t1);
      factor = broadcast(SPECIES, as[from + 2 * down]);
      s2 = left.fma(factor, s2);
      t2 = right.fma(factor, t2);
      factor = broadcast(SPECIES, as[from + 3 * down]);
      s3 = left.fma(factor, s3);
      t3 = right.fma(factor, t3);
    }
    double[] cs = c.data;
    int to = c.index(i, j);
    fromArray(SPECIES, cs, to).add(s0).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t0).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s1).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t1).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s2).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t2).intoArray(cs, to + LANES);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s3).intoArray(cs, to);
    fromArray(SPECIES, cs, to + LANES).add(t3).intoArray(cs, to + LANES);
  }

  private static void fourByOne(int i, int inner, int j, Strided a, Strided b, Strided c) {
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector s0 = zero;
    DoubleVector s1 = zero;
    DoubleVector s2 = zero;
    DoubleVector s3 = zero;
    double[] as = a.data;
    double[] bs = b.data;
    int down = a.rowStep;
    int across = a.columnStep;
    int next = b.rowStep;
    int from = a.index(i, 0);
    int row = b.at + j;
    for (int k = 0; k < inner; k++, from += across, row += next) {
      DoubleVector left = fromArray(SPECIES, bs, row);
      DoubleVector factor = broadcast(SPECIES, as[from]);
      s0 = left.fma(factor, s0);
      factor = broadcast(SPECIES, as[from + down]);
      s1 = left.fma(factor, s1);
      factor = broadcast(SPECIES, as[from + 2 * down]);
      s2 = left.fma(factor, s2);
      factor = broadcast(SPECIES, as[from + 3 * down]);
      s3 = left.fma(factor, s3);
    }
    double[] cs = c.data;
    int to = c.index(i, j);
    fromArray(SPECIES, cs, to).add(s0).intoArray(cs, to);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s1).intoArray(cs, to);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s2).intoArray(cs, to);
    to += c.rowStep;
    fromArray(SPECIES, cs, to).add(s3).intoArray(cs, to);
  }

  private static void oneByOne(int i, int inner, int j, Strided a, Strided b, Strided c) {
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector s0 = zero;
    double[] as = a.data;
    double[] bs = b.data;
    int across = a.columnStep;
    int next = b.rowStep;
    int from = a.index(i, 0);
    int row = b.at + j;
    for (int k = 0; k < inner; k++, from += across, row += next) {
      DoubleVector left = fromArray(SPECIES, bs, row);
      DoubleVector factor = broadcast(SPECIES, as[from]);
      s0 = left.fma(factor, s0);
    }
    double[] cs = c.data;
    int to = c.index(i, j);
    fromArray(SPECIES, cs, to).add(s0).intoArray(cs, to);
  }
}
