package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.clmd.core.internal.simd.VectorLoops.LANES;
import static org.clmd.core.internal.simd.VectorLoops.SPECIES;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The exponential of an array, as a power of two times a polynomial.
 *
 * <p>C2 defers calls once a compilation reaches a certain size. If that happens in the middle of a
 * {@code reinterpret}, the vectors stay boxed for good. So those come early in a loop, and the loop
 * is never inlined into a caller, whose size is unknown.
 */
final class VectorExp {
  static final double LOG2_E = 1 / Math.log(2);

  /** Adding this leaves the nearest integer, with an exponent's bias, in a double's low bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  /** Powers of two below this count as zero; staying clear of subnormal numbers keeps sums fast. */
  static final double FLOOR = -900;

  // 2^r = 1 + C1 r + ... + C10 r^10 for |r| <= 1/2: a Chebyshev interpolant, good to 4e-16.
  static final double C1 = 0.69314718055995;
  static final double C2 = 0.24022650695910097;
  static final double C3 = 0.05550410866444772;
  static final double C4 = 0.009618129107606888;
  static final double C5 = 0.0013333558230164974;
  static final double C6 = 0.0001540353044173605;
  static final double C7 = 1.5252657260200837e-05;
  static final double C8 = 1.321544258792169e-06;
  static final double C9 = 1.0208690299958306e-07;
  static final double C10 = 7.072585949269224e-09;

  private static final Barrier LOOP = new Barrier(MethodHandles.lookup());

  private VectorExp() {}

  /** Sets out[q] to exp(scale · a[q]). */
  static void apply(double scale, double[] a, double[] out, int length) {
    LOOP.call(scale, a, out, length);
  }

  static void loop(double scale, double[] a, double[] out, int length) {
    DoubleVector rate = broadcast(SPECIES, scale * LOG2_E);
    for (int q = 0; q < length; q += LANES) {
      DoubleVector t = fromArray(SPECIES, a, q).mul(rate);
      DoubleVector whole = t.add(ROUNDER);
      DoubleVector power =
          whole.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      DoubleVector r = t.sub(whole.sub(ROUNDER));
      r.fma(C10, C9)
          .fma(r, broadcast(SPECIES, C8))
          .fma(r, broadcast(SPECIES, C7))
          .fma(r, broadcast(SPECIES, C6))
          .fma(r, broadcast(SPECIES, C5))
          .fma(r, broadcast(SPECIES, C4))
          .fma(r, broadcast(SPECIES, C3))
          .fma(r, broadcast(SPECIES, C2))
          .fma(r, broadcast(SPECIES, C1))
          .fma(r.mul(power), power)
          .blend(broadcast(SPECIES, Double.POSITIVE_INFINITY), broadcast(SPECIES, 1023).lt(t))
          .blend(broadcast(SPECIES, 0), t.lt(broadcast(SPECIES, FLOOR)))
          .intoArray(out, q);
    }
  }
}
