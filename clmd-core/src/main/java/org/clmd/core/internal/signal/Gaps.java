package org.clmd.core.internal.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clmd.api.Trajectory;

/**
 * Finds the steps that are too long to integrate across. The test is local, so rates may change.
 */
public final class Gaps {
  /** How many steps on each side the test looks at. */
  public static final int REACH = 6;

  /** How many times longer than its neighbours a gap is. */
  public static final double RATIO = 5;

  /** How many rows on each side are searched for the beat of signals with their own rates. */
  private static final int BURST = 64;

  private Gaps() {}

  /**
   * Returns whether the step after sample k is over five times as long as most of its neighbours.
   */
  public static boolean after(Trajectory run, int k) {
    return after(run::time, run.size(), k) && !isBeat(run, k);
  }

  /**
   * Signals with their own rates may be sampled in a burst, one just after another. The wait for
   * the next burst is no gap, if the first state's other samples nearby are about as far apart.
   */
  private static boolean isBeat(Trajectory run, int k) {
    double step = run.time(k + 1) - run.time(k);
    int last = -1;
    int intervals = 0;
    int alike = 0;
    for (int at = Math.max(0, k - BURST); at <= Math.min(run.size() - 1, k + BURST); at++) {
      if (run.measured(at, 0)) {
        if (last >= 0 && (at <= k || last > k)) {
          intervals++;
          alike += at > last + 1 && 2 * (run.time(at) - run.time(last)) > step ? 1 : 0;
        }
        last = at;
      }
    }
    return 2 * alike > intervals;
  }

  /** The same test on any increasing times. */
  public static boolean after(IntToDoubleFunction time, int size, int k) {
    double bar = (time.applyAsDouble(k + 1) - time.applyAsDouble(k)) / RATIO * (1 - 1e-6);
    int from = Math.max(0, k - REACH);
    int to = Math.min(size - 2, k + REACH);
    int shorter = 0;
    for (int i = from; i <= to; i++) {
      shorter += time.applyAsDouble(i + 1) - time.applyAsDouble(i) < bar ? 1 : 0;
    }
    return 2 * shorter > to - from && to - from > 1;
  }

  /** Returns the parts between gaps that have at least two samples. */
  public static List<Trajectory> split(Trajectory run) {
    List<Trajectory> parts = new ArrayList<>();
    int first = 0;
    for (int k = 0; k < run.size(); k++) {
      if (k == run.size() - 1 || after(run, k)) {
        if (k > first) {
          parts.add(run.slice(first, k + 1));
        }
        first = k + 1;
      }
    }
    return parts;
  }
}
