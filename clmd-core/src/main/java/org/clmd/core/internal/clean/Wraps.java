package org.clmd.core.internal.clean;

import java.util.BitSet;

/** Recognises and undoes the wraps of an angle. */
final class Wraps {
  static final double RADIANS = 2 * Math.PI;
  static final double DEGREES = 360;

  /** How many steps on each side of a jump show the motion that it interrupts. */
  private static final int SIDE = 3;

  /** Beside a jump that can be judged, the steps differ by less than this share of a turn. */
  private static final double CALM = 0.06;

  /** A turn may be rounded, as 6.28 or 359.9 are, by this share. */
  private static final double ROUNDING = 1e-3;

  /** Noise added after wrapping widens the range by up to this factor. */
  private static final double SLACK = 1.1;

  /** The share at each end of the range that may be spikes. */
  private static final double STRAY = 0.03;

  /** A jump that is no wrap outweighs this many that look like one. */
  private static final int VETO = 4;

  /** After so many wraps, none needs a second look. */
  private static final int PLENTY = 10;

  private Wraps() {}

  /** Returns whether the values stay within one turn, as wrapped ones do. */
  static boolean withinTurn(Series series, double turn) {
    return series.spread(0, series.size(), STRAY, 1024) <= SLACK * turn;
  }

  /**
   * Returns the evidence that the values wrap at this turn, which is positive if they plainly do:
   * their large jumps are a whole turn, and the motion goes on across them.
   */
  static long evidence(Series series, double turn) {
    Series wrapped = series.wrappingAt(turn);
    long votes = 0;
    for (int k = 1; k < series.size(); k++) {
      if (Math.abs(series.step(k)) > turn / 2) {
        int vote = vote(wrapped, k);
        // A fast state may answer its input with a step of just a turn.
        votes += vote > 0 && votes < PLENTY && Causes.explainJump(series, k) ? 0 : vote;
      }
    }
    return votes <= 0 || withinTurn(series, turn) ? votes : -votes;
  }

  private static int vote(Series wrapped, int k) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    int seen = 0;
    for (int at = Math.max(1, k - SIDE); at <= Math.min(wrapped.size() - 1, k + SIDE); at++) {
      if (at != k) {
        // There and back again may as well be a spike.
        if (Math.abs(wrapped.values[at] - wrapped.values[at - 1]) > wrapped.period / 2) {
          return 0;
        }
        low = Math.min(low, rate(wrapped, at));
        high = Math.max(high, rate(wrapped, at));
        seen++;
      }
    }
    double span = wrapped.times[k] - wrapped.times[k - 1];
    double scatter = (high - low) * span;
    if (seen < SIDE || scatter > CALM * wrapped.period) {
      return 0;
    }
    double miss = Math.abs(wrapped.step(k) - (low + high) / 2 * span);
    boolean oneTurn = Math.abs(wrapped.values[k] - wrapped.values[k - 1]) < 1.5 * wrapped.period;
    return oneTurn && miss <= 2 * scatter + ROUNDING * wrapped.period ? 1 : -VETO;
  }

  private static double rate(Series series, int k) {
    return series.step(k) / (series.times[k] - series.times[k - 1]);
  }

  /** Returns the series with whole turns added, and marks the samples just after a wrap. */
  static Series unwrap(Series series, BitSet wraps) {
    double[] values = series.values.clone();
    double turns = 0;
    for (int k = 1; k < values.length; k++) {
      double jump = Math.rint((series.values[k] - series.values[k - 1]) / series.period);
      if (jump != 0) {
        wraps.set(k);
        turns -= jump;
      }
      values[k] += turns * series.period;
    }
    return series.withValues(values);
  }
}
