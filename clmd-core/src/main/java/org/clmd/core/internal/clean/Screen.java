package org.clmd.core.internal.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A quick look for the samples at which a spike may begin, so that the exact test runs on few. It
 * takes the steps for even, and errs on the side of suspicion.
 */
final class Screen {
  /** The differences that make a block, whose mean is their usual size. */
  private static final int BLOCK = 12;

  /** How many blocks on each side are searched for a quiet one. */
  private static final int REACH = 2;

  /** A spike makes a difference at least this many times the mean of a quiet block. */
  private static final double BAR = 7;

  /** The signal's spread is taken once for so many samples, from them and as many on each side. */
  private static final int STRETCH = 192;

  /** A smaller share of the spread does no harm, and is often a real disturbance. */
  private static final double LEAST_SHARE = 0.08;

  /** A quantised signal flickers by a few steps. */
  private static final double LEAST_QUANTA = 3.5;

  private final Series series;
  private final double quantum;
  private final int from;
  private final int to;
  private final double[] spreads;

  /** Looks at samples from..to − 1. */
  Screen(Series series, double quantum, int from, int to) {
    this.series = series;
    this.quantum = quantum;
    this.from = from;
    this.to = to;
    spreads = new double[(to - from) / STRETCH + 1];
    Arrays.fill(spreads, Double.NaN);
  }

  /** Returns the size of the least spike that matters at sample k. */
  double least(int k) {
    int s = (k - from) / STRETCH;
    if (Double.isNaN(spreads[s])) {
      int start = from + s * STRETCH;
      double spread =
          series.spread(
              Math.max(from, start - STRETCH), Math.min(to, start + 2 * STRETCH), 0.1, 32);
      // The spread of wrapped values is a turn, however little they move.
      spreads[s] = series.period > 0 ? Math.min(spread, series.period / 2) : spread;
    }
    return Math.max(LEAST_SHARE * spreads[s], LEAST_QUANTA * quantum);
  }

  IntStream suspects() {
    BitSet suspects = new BitSet();
    double[] differences = new double[to - from];
    for (int k = 1; k < differences.length; k++) {
      differences[k] = series.step(from + k);
    }
    for (int order = 2; order <= 4; order++) {
      for (int k = differences.length - 1; k >= order; k--) {
        differences[k] -= differences[k - 1];
      }
      if (order % 2 == 0) {
        mark(differences, order, suspects);
      }
    }
    return suspects.stream().map(k -> from + k);
  }

  private void mark(double[] differences, int order, BitSet suspects) {
    int count = differences.length - order;
    int blocks = Math.max(1, count / BLOCK);
    double[] means = new double[blocks];
    for (int k = 0; k < Math.min(count, blocks * BLOCK); k++) {
      means[k / BLOCK] += Math.abs(differences[order + k]);
    }
    for (int b = 0; b < blocks; b++) {
      // A run of a few blocks may have no quiet one.
      double quiet = blocks <= REACH ? 0 : means[b];
      for (int other = Math.max(0, b - REACH); other <= Math.min(blocks - 1, b + REACH); other++) {
        quiet = Math.min(quiet, means[other]);
      }
      double bar = BAR * quiet / BLOCK;
      for (int k = b * BLOCK, end = b == blocks - 1 ? count : k + BLOCK; k < end; k++) {
        double size = Math.abs(differences[order + k]);
        // A sample at an end weighs little in its one difference.
        if ((size > bar || k == 0 || k == count - 1) && size > least(from + k)) {
          suspects.set(k, k + order + 1);
        }
      }
    }
  }
}
