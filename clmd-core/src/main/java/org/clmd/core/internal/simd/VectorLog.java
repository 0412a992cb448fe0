package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.clmd.core.internal.simd.VectorLoops.LANES;
import static org.clmd.core.internal.simd.VectorLoops.SPECIES;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The logarithm of an array. With a = 2ᵉ m and m within √2 of 1, it is e log 2 + 2 artanh((m − 1) /
 * (m + 1)), whose series reaches rounding in ten terms. The JDK takes what is not a positive,
 * normal number.
 */
final class VectorLog {
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final long FRACTION = (1L << 52) - 1;

  /** A small whole number in the low bits of this adds itself to it. */
  private static final double CARRIER = 0x1p52;

  private static final long CARRIER_BITS = Double.doubleToRawLongBits(CARRIER);
  private static final Barrier LOOP = new Barrier(MethodHandles.lookup());

  private VectorLog() {}

  static void apply(double[] a, double[] out, int length) {
    LOOP.call(Math.log(2), a, out, length);
    for (int q = 0; q < length; q++) {
      if (!(a[q] >= Double.MIN_NORMAL && a[q] <= Double.MAX_VALUE)) {
        out[q] = Math.log(a[q]);
      }
    }
  }

  static void loop(double log2, double[] a, double[] out, int length) {
    for (int q = 0; q < length; q += LANES) {
      DoubleVector x = fromArray(SPECIES, a, q);
      LongVector bits = x.reinterpretAsLongs().add(ONE - ROOT_HALF);
      DoubleVector carried =
          bits.lanewise(VectorOperators.LSHR, 52).or(CARRIER_BITS).reinterpretAsDoubles();
      DoubleVector m = bits.and(FRACTION).add(ROOT_HALF).reinterpretAsDoubles();
      DoubleVector s = m.sub(1).div(m.add(1));
      DoubleVector t = s.mul(s);
      t.fma(2.0 / 19, 2.0 / 17)
          .fma(t, broadcast(SPECIES, 2.0 / 15))
          .fma(t, broadcast(SPECIES, 2.0 / 13))
          .fma(t, broadcast(SPECIES, 2.0 / 11))
          .fma(t, broadcast(SPECIES, 2.0 / 9))
          .fma(t, broadcast(SPECIES, 2.0 / 7))
          .fma(t, broadcast(SPECIES, 2.0 / 5))
          .fma(t, broadcast(SPECIES, 2.0 / 3))
          .fma(t, broadcast(SPECIES, 2))
          .fma(s, carried.sub(CARRIER + Double.MAX_EXPONENT).mul(log2))
          .intoArray(out, q);
    }
  }
}
