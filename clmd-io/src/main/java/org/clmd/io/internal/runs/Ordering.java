package org.clmd.io.internal.runs;

import java.util.ArrayList;
import java.util.List;
import org.clmd.io.internal.runs.Mends.Kind;

/**
 * Puts rows in order of time. Where time goes back, a row or two came late or early, a block was
 * written again, or the clock has restarted. Equal times stay, for {@link Repeats}.
 */
final class Ordering {
  /** How many rows a row may be out of place. */
  static final int REACH = 64;

  /** When so many rows fall behind as many others, it is the clock that moved. */
  private static final int BLOCK = 3;

  /** Rows are newest first if at least this share of their steps goes back. */
  private static final double REVERSED = 0.9;

  private final RowBuffer rows;
  private final Mends mends;
  private final List<RowBuffer> runs = new ArrayList<>();

  /** The rows of the current run, by time. */
  private final int[] sorted;

  private int count;
  private int late;
  private int firstLate;

  private Ordering(RowBuffer rows, Mends mends) {
    this.rows = rows;
    this.mends = mends;
    sorted = new int[rows.size()];
  }

  /** Returns the stretches in which time does not go back. A row with no time ends one. */
  static List<RowBuffer> of(RowBuffer rows, Mends mends) {
    if (rows.increases()) {
      return rows.size() == 0 ? List.of() : List.of(rows);
    }
    Ordering ordering = new Ordering(oldestFirst(rows, mends), mends);
    for (int k = 0; k < rows.size(); ) {
      k += ordering.take(k);
    }
    ordering.endRun();
    if (ordering.late > Mends.MAX_SHARE * rows.size()) {
      throw mends.beyondMending(ordering.rows, ordering.firstLate, false);
    }
    return ordering.runs;
  }

  private static RowBuffer oldestFirst(RowBuffer rows, Mends mends) {
    int back = 0;
    int forth = 0;
    for (int k = 1; k < rows.size(); k++) {
      back += rows.time(k) < rows.time(k - 1) ? 1 : 0;
      forth += rows.time(k) > rows.time(k - 1) ? 1 : 0;
    }
    if (back < 2 || back < REVERSED * (back + forth)) {
      return rows;
    }
    mends.add(Kind.REVERSED, rows.number(0), rows.size());
    RowBuffer reversed = new RowBuffer(rows.width);
    for (int k = rows.size() - 1; k >= 0; k--) {
      reversed.add(rows, k);
    }
    return reversed;
  }

  /** Deals with row k, and returns how many rows that used up. */
  private int take(int k) {
    double time = rows.time(k);
    if (Double.isNaN(time)) {
      mends.timeless++;
      endRun();
      return 1;
    }
    if (count == 0 || time >= latest()) {
      sorted[count++] = k;
      return 1;
    }
    int place = placeOf(time);
    int again = writtenAgain(k, place - 1);
    if (again > 0) {
      mends.add(Kind.TWICE, rows.number(k), again);
      return again;
    }
    int behind = 1;
    while (behind <= REACH && k + behind < rows.size() && rows.time(k + behind) < latest()) {
      behind++;
    }
    int ahead = count - place;
    boolean fromStart = count > 1 && behind > 1 && time <= rows.time(sorted[0]);
    if (fromStart || Math.min(behind, ahead) >= BLOCK) {
      mends.add(Kind.RESTART, rows.number(k), 1);
      endRun();
      return 0;
    }
    if (behind > REACH) {
      mends.add(Kind.STRAY, rows.number(sorted[place]), ahead);
      count = place;
      return 0;
    }
    if (ahead > REACH) {
      mends.add(Kind.STRAY, rows.number(k), 1);
    } else {
      insert(k, place);
    }
    return 1;
  }

  private void insert(int k, int place) {
    System.arraycopy(sorted, place, sorted, place + 1, count++ - place);
    sorted[place] = k;
    if (rows.time(k) < rows.time(k - 1)) {
      firstLate = late++ == 0 ? k : firstLate;
      mends.add(Kind.LATE, rows.number(k), 1);
    }
  }

  private double latest() {
    return rows.time(sorted[count - 1]);
  }

  /** Returns how many of the sorted rows are no later than this. */
  private int placeOf(double time) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (rows.time(sorted[middle]) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns how many rows from k on copy the sorted ones from there on, if time then goes on. */
  private int writtenAgain(int k, int first) {
    int same = 0;
    while (first >= 0
        && first + same < count
        && k + same < rows.size()
        && rows.areEqual(sorted[first + same], k + same)) {
      same++;
    }
    return k + same == rows.size() || rows.time(k + same) >= latest() ? same : 0;
  }

  private void endRun() {
    if (count > 0) {
      RowBuffer run = new RowBuffer(rows.width);
      for (int at = 0; at < count; at++) {
        run.add(rows, sorted[at]);
      }
      runs.add(run);
    }
    count = 0;
  }
}
