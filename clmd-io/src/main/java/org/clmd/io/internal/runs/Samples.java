package org.clmd.io.internal.runs;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The rows in which one column has a value, and the rhythm that they show. */
final class Samples {
  /** How many intervals on each side show what is usual. */
  private static final int REACH = 6;

  /** An interval this many times the long ones near it is a real gap. */
  private static final double GAP = 5;

  /**
   * A sampled signal repeats its value, or keeps a beat: most intervals are within this of the
   * median.
   */
  private static final double JITTER = 0.25;

  /** Blanks in this share of the intervals, and in this many, are no accident. */
  private static final double OFTEN = 0.2;

  private static final int MANY = 10;

  private final RowBuffer rows;
  private final int column;
  final int[] at;

  Samples(RowBuffer rows, int column) {
    this.rows = rows;
    this.column = column;
    at = IntStream.range(0, rows.size()).filter(k -> !Double.isNaN(rows.get(k, column))).toArray();
  }

  private int intervals() {
    return Math.max(0, at.length - 1);
  }

  private double span(int i) {
    return rows.time(at[i + 1]) - rows.time(at[i]);
  }

  boolean hasBlanks(int i) {
    return at[i + 1] > at[i] + 1;
  }

  /** Returns whether the column is blank by design, and not where a reading was lost. */
  boolean isSparse() {
    long broken = IntStream.range(0, intervals()).filter(this::hasBlanks).count();
    return 2 * broken > intervals()
        || (broken >= MANY && broken > OFTEN * intervals())
        || (at.length == 1 && rows.size() > 2);
  }

  /** Returns whether the values seem to be written only when they change. */
  boolean isOnChange() {
    long repeats =
        IntStream.range(0, intervals())
            .filter(i -> rows.get(at[i], column) == rows.get(at[i + 1], column))
            .count();
    if (repeats > OFTEN * intervals()) {
      return false;
    }
    double[] spans = IntStream.range(0, intervals()).mapToDouble(this::span).sorted().toArray();
    long offBeat =
        Arrays.stream(spans)
            .filter(span -> Math.abs(span / spans[spans.length / 2] - 1) > JITTER)
            .count();
    return spans.length < 3 || offBeat > OFTEN * spans.length;
  }

  /** Returns the longest of the intervals near interval i but one, which may be a gap itself. */
  double usualSpan(int i) {
    double longest = 0;
    double second = 0;
    int seen = 0;
    for (int j = Math.max(0, i - REACH); j <= Math.min(intervals() - 1, i + REACH); j++) {
      if (j != i) {
        second = Math.max(second, Math.min(longest, span(j)));
        longest = Math.max(longest, span(j));
        seen++;
      }
    }
    return seen == 0 ? Double.POSITIVE_INFINITY : seen < 4 ? longest : second;
  }

  boolean isGap(int i) {
    return span(i) > GAP * usualSpan(i);
  }
}
