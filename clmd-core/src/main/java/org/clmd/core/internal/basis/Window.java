package org.clmd.core.internal.basis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.signal.Gaps;

/**
 * The samples {@code from} to {@code to} of a run, both included, with no gap among them.
 *
 * @param first the first sample that its quadrature may use
 * @param last the last such sample
 */
public record Window(Trajectory run, int from, int to, int first, int last) {
  /** Samples beyond each end, which let a high-order rule stay centred. */
  public static final int MARGIN = 4;

  /** Its multiples spread evenly over [0, 1), and fall in step with no period of a log. */
  public static final double GOLDEN = 0.6180339887;

  /** Shifts the grid off the sample times, where rounding would decide. */
  private static final double SHIFT = 0.0137;

  /** Returns which cell of the grid of windows a time lies in. */
  public static long cell(double sinceStart, double duration) {
    return (long) (sinceStart / duration + SHIFT);
  }

  /**
   * Cuts the steps that begin at samples {@code from} up to {@code to} into windows. A window holds
   * the steps that begin in one cell of a grid laid from {@code start}, so parts of a run can be
   * cut apart.
   */
  public static List<Window> cut(Trajectory run, int from, int to, double start, double duration) {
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
        windows.add(new Window(run, a, b, Math.max(first, a - MARGIN), Math.min(last, b + MARGIN)));
        a = b;
      }
      first = last + 1;
    }
    return windows;
  }

  public static List<Window> cut(Iterable<Trajectory> runs, double duration) {
    List<Window> windows = new ArrayList<>();
    runs.forEach(run -> windows.addAll(cut(run, 0, run.size(), run.time(0), duration)));
    return windows;
  }

  /**
   * Returns up to {@code count} windows, evenly spread. Their places pick them and not their
   * values, so that rounding the log leaves the sample as it is.
   */
  public static List<Window> sample(List<Window> all, int count) {
    int taken = Math.min(count, all.size());
    return IntStream.range(0, taken)
        .mapToObj(
            i -> {
              int from = (int) ((long) i * all.size() / taken);
              int to = (int) ((i + 1L) * all.size() / taken);
              return all.get(from + (int) (i * GOLDEN % 1 * (to - from)));
            })
        .toList();
  }

  public int steps() {
    return to - from;
  }

  /** Returns which half of the data this window is in, 0 or 1, by its contents alone. */
  public int half() {
    return (int) (Sketch.hash(run.state(from)) & 1);
  }

  /** Returns whether no state goes unmeasured for so long that its fillers would mislead. */
  public boolean isSound() {
    for (int i = 0; i < run.stateCount(); i++) {
      int missing = 0;
      for (int k = first; k <= last; k++) {
        missing = run.measured(k, i) ? 0 : missing + 1;
        if (missing > Math.max(MARGIN, steps() / 2)) {
          return false;
        }
      }
    }
    return true;
  }
}
