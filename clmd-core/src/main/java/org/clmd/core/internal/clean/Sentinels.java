package org.clmd.core.internal.clean;

import java.util.BitSet;
import java.util.function.DoublePredicate;

/**
 * Finds the codes that loggers write in place of a reading. They are told by value alone, so they
 * may repeat for any length of time, and stand in inputs, which can jump as they like.
 */
final class Sentinels {
  /** A customary code must lie this many ranges outside the other values. */
  private static final double CODE_DISTANCE = 3;

  /** Any other value must lie so far out that no sensor would resolve the rest beside it. */
  private static final double ANY_DISTANCE = 1000;

  /** No logger takes a smaller number for a code, except where it passes for a spike. */
  private static final double LEAST_CODE = 999;

  /** Beyond any quantity in any unit: 9.9e37 of SCPI, 1e30, the largest float. */
  private static final double HUGE = 1e29;

  /** The limits of 16 and 32 bit integers. */
  private static final double[] LIMITS = {
    32767, 32768, 65535, 2147483647, 2147483648.0, 4294967295.0
  };

  private Sentinels() {}

  static BitSet find(double[] values) {
    BitSet found = new BitSet();
    if (isTame(values)) {
      return found;
    }
    mark(values, found, Sentinels::isCode, CODE_DISTANCE);
    for (double extreme : range(values, found, value -> false)) {
      if (Math.abs(extreme) >= LEAST_CODE) {
        mark(values, found, value -> value == extreme, ANY_DISTANCE);
      }
    }
    return found;
  }

  /** A quick test: neither extreme is a code, or stands far from the next value. */
  private static boolean isTame(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double nextLow = low;
    double high = Double.NEGATIVE_INFINITY;
    double nextHigh = high;
    for (double value : values) {
      if (value < nextLow && value != low) {
        nextLow = Math.max(low, value);
        low = Math.min(low, value);
      }
      if (value > nextHigh && value != high) {
        nextHigh = Math.min(high, value);
        high = Math.max(high, value);
      }
    }
    return !isCode(low)
        && !isCode(high)
        && nextLow - low < high - nextLow
        && high - nextHigh < nextHigh - low;
  }

  /** Marks the suspects that lie the given number of ranges outside all other values. */
  private static void mark(
      double[] values, BitSet found, DoublePredicate suspect, double distance) {
    double[] rest = range(values, found, suspect);
    double width = rest[1] - rest[0];
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      boolean far =
          (width < 0 && suspect.test(value))
              || value < rest[0] - distance * width
              || value > rest[1] + distance * width;
      // Beside one other level or none, a value may be a level of a switch.
      if (far && (width > 0 || Math.abs(value) >= HUGE || (value < 0 && isNines(-value)))) {
        found.set(k);
      }
    }
  }

  private static double[] range(double[] values, BitSet found, DoublePredicate leftOut) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if ((value < low || value > high) && !found.get(k) && !leftOut.test(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new double[] {low, high};
  }

  private static boolean isCode(double value) {
    double size = Math.abs(value);
    for (double limit : LIMITS) {
      if (size == limit) {
        return true;
      }
    }
    return size >= HUGE || isNines(size);
  }

  /** Returns whether it is 999, 9999, 999.9, 9999.99 or the like, or the 999.25 of well logs. */
  private static boolean isNines(double size) {
    double next = Math.floor(size) + 1;
    double rest = next - size;
    return size >= LEAST_CODE
        && next == Math.pow(10, Math.rint(Math.log10(next)))
        && (rest == 1 || rest == 0.75 || rest < 0.11);
  }
}
