package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.signal.Gaps;

/**
 * The samples {@code from} to {@code to} of a run, both included, with no gap among them.
 *
 * @param first the first sample that its quadrature may use
 * @param last the last such sample
 * @param hash a number that depends on its contents alone, for sampling without regard to order
 */
record Window(Trajectory run, int from, int to, int first, int last, long hash) {
  /** Samples beyond each end, which let a high-order rule stay centred. */
  static final int MARGIN = 4;

  /** Shifts the grid off the sample times, where rounding would decide. */
  private static final double SHIFT = 0.0137;

  private static final int MAX_SAMPLED_NODES = 60_000;

  /** Returns which cell of the grid of windows a time lies in. */
  static long cell(double sinceStart, double duration) {
    return (long) (sinceStart / duration + SHIFT);
  }

  /**
   * Cuts the steps that begin at samples {@code from} up to {@code to} into windows. A window holds
   * the steps that begin in one cell of a grid laid from {@code start}, so parts of a run can be
   * cut apart.
   */
  static List<Window> cut(Trajectory run, int from, int to, double start, double duration) {
    int low = Math.max(0, from - MARGIN);
    int high = Math.min(run.size() - 1, to + MARGIN);
    List<Window> windows = new ArrayList<>();
    for (int first = low; first < high; ) {
      int last = first;
      while (last < high && !Gaps.after(run, last)) {
        last++;
      }
      int end = Math.min(last, to);
      for (int a = Math.max(first, from); a < end; ) {
        long cell = cell(run.time(a) - start, duration);
        int b = a + 1;
        while (b < end && cell(run.time(b) - start, duration) == cell) {
          b++;
        }
        long hash =
            Sketch.hash(new double[] {(double) (Sketch.hash(run.state(a)) >> 11), (double) cell});
        windows.add(
            new Window(run, a, b, Math.max(first, a - MARGIN), Math.min(last, b + MARGIN), hash));
        a = b;
      }
      first = last + 1;
    }
    return windows;
  }

  static List<Window> cut(Iterable<Trajectory> runs, double duration) {
    List<Window> windows = new ArrayList<>();
    runs.forEach(run -> windows.addAll(cut(run, 0, run.size(), run.time(0), duration)));
    return windows;
  }

  /** Returns up to {@code count} windows, chosen by their contents alone. */
  static List<Window> sample(List<Window> all, int count) {
    double nodes = all.stream().mapToInt(w -> w.last - w.first + 1).average().orElse(1);
    return all.stream()
        .sorted(Comparator.comparingLong(Window::hash))
        .limit(Math.min(count, Math.max(count / 16, (int) (MAX_SAMPLED_NODES / nodes))))
        .toList();
  }

  int steps() {
    return to - from;
  }

  /** Returns which half of the data this window is in, 0 or 1. */
  int half() {
    return (int) (hash & 1);
  }
}
