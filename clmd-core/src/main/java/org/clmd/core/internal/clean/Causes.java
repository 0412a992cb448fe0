package org.clmd.core.internal.clean;

import java.util.stream.IntStream;
import org.clmd.api.Trajectory;

/** Asks whether the plant accounts for a sudden move of a state, which is then real. */
final class Causes {
  /** A step is this many times the input's change just before it. */
  private static final double ABRUPT = 4;

  /** How many samples on each side are searched for other steps. */
  private static final int REACH = 256;

  /** A plant's gain may vary by this factor between operating points. */
  private static final double GAIN_SPREAD = 3;

  /** Differences of this order see a fast mode's tail under the slow motion. */
  private static final int TAIL_ORDER = 6;

  /** Noise is rarely this many deviations rough. */
  private static final double TAIL_BAR = 3;

  /** A tail below this share of the jump before it is the slow motion's own. */
  private static final double LEAST_TAIL = 1e-5;

  private Causes() {}

  /** Returns whether an input steps at sample k, or at one of the two before it. */
  static boolean inputSteps(Series series, int k) {
    for (int j = 0; j < series.run.inputCount(); j++) {
      for (int at = Math.max(2, k - 2); at <= k; at++) {
        if (Math.abs(change(series, j, at)) > ABRUPT * Math.abs(change(series, j, at - 1))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns whether the jump into sample k follows a change of an input, and the state answers that
   * input's other such changes alike.
   */
  static boolean explainJump(Series series, int k) {
    for (int j = 0; j < series.run.inputCount() && k >= 2; j++) {
      // A controller answers a false reading at once, so only a resting input can act with no lag.
      if (answers(series, j, k, 1) || (change(series, j, k - 1) == 0 && answers(series, j, k, 0))) {
        return true;
      }
    }
    return false;
  }

  private static boolean answers(Series series, int j, int k, int lag) {
    double cause = change(series, j, k - lag);
    if (cause == 0) {
      return false;
    }
    double gain = bend(series, k) / cause;
    int votes = 0;
    for (int at = Math.max(2, k - REACH); at < Math.min(series.size(), k + REACH); at++) {
      double other = change(series, j, at - lag);
      // The samples just after k hold the jump's own return.
      if (ABRUPT * Math.abs(other) > Math.abs(cause) && (at < k || at > k + Spikes.MAX_LENGTH)) {
        double ratio = bend(series, at) / other / gain;
        votes += ratio > 1 / GAIN_SPREAD && ratio < GAIN_SPREAD ? 1 : -1;
      }
    }
    return votes >= 0;
  }

  /** Returns whether the signal makes a lasting step of about the given size near sample k. */
  static boolean stepsNearby(Series series, int k, double size) {
    int lasting = Spikes.MAX_LENGTH + 1;
    double least = Math.abs(size) / GAIN_SPREAD;
    for (int at = Math.max(lasting + 1, k - REACH);
        at < Math.min(series.size() - lasting, k + REACH);
        at++) {
      double step = Math.abs(series.step(at));
      if (step > least
          && step > ABRUPT * Math.abs(series.step(at - 1))
          && Math.abs(series.change(at - 1, at + lasting)) > least
          && Math.abs(series.change(at - 1 - lasting, at)) > least
          && Math.abs(series.change(at, at + lasting)) < step) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns whether the jump into sample k, near the start of samples that end before {@code to},
   * has the tail of a fast mode that decays.
   */
  static boolean decays(Series series, int k, int to) {
    if (to - k <= 2 * TAIL_ORDER) {
      return false;
    }
    int[] next = IntStream.rangeClosed(k, k + TAIL_ORDER + 1).toArray();
    double tail =
        Math.max(series.roughness(next, 0, TAIL_ORDER), series.roughness(next, 1, TAIL_ORDER));
    double usual = series.typicalRoughness(k, Math.min(to, k + REACH), TAIL_ORDER);
    return tail > Math.max(TAIL_BAR * usual, LEAST_TAIL * Math.abs(series.step(k)));
  }

  private static double bend(Series series, int k) {
    return series.step(k) - series.step(k - 1);
  }

  private static double change(Series series, int j, int k) {
    Trajectory run = series.run;
    return run.input(series.row(k), j) - run.input(series.row(k - 1), j);
  }
}
