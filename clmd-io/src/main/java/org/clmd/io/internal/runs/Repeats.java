package org.clmd.io.internal.runs;

import java.util.ArrayList;
import java.util.List;
import org.clmd.io.internal.runs.Mends.Kind;

/**
 * Makes one row of those that share a time. Rows that fill each other's blanks are merged, and of
 * two values the later stands. Where the two mark a jump that one row cannot show, in a state or in
 * an input that is not held, the first ends a run and the second begins the next.
 */
final class Repeats {
  /** A jump is this many times the changes beside it. */
  private static final double JUMP = 5;

  /** A recording of inputs alone stays whole, and takes its jump in this share of a step. */
  private static final double INSTANT = 1e-6;

  private final RowBuffer rows;
  private final Shape shape;
  private final Mends mends;
  private final List<RowBuffer> runs = new ArrayList<>();
  private RowBuffer run;
  private int conflicts;
  private int firstConflict;

  private Repeats(RowBuffer rows, Shape shape, Mends mends) {
    this.rows = rows;
    this.shape = shape;
    this.mends = mends;
    run = new RowBuffer(rows.width);
    runs.add(run);
  }

  /** Returns runs whose times increase, from rows whose times do not go back. */
  static List<RowBuffer> of(RowBuffer rows, Shape shape, Mends mends) {
    if (rows.increases()) {
      return List.of(rows);
    }
    Repeats repeats = new Repeats(rows, shape, mends);
    for (int k = 0; k < rows.size(); k++) {
      if (k > 0 && rows.time(k) == rows.time(k - 1)) {
        repeats.merge(k);
      } else {
        repeats.run.add(rows, k);
      }
    }
    if (repeats.conflicts > Mends.MAX_SHARE * rows.size()) {
      throw mends.beyondMending(rows, repeats.firstConflict, true);
    }
    return repeats.runs;
  }

  private void merge(int k) {
    if (rows.areEqual(k - 1, k)) {
      mends.add(Kind.TWICE, rows.number(k), 1);
      return;
    }
    int last = run.size() - 1;
    boolean differs = false;
    boolean stateDiffers = false;
    boolean jumps = false;
    for (int c = 1; c < rows.width; c++) {
      double change = Math.abs(rows.get(k, c) - run.get(last, c));
      if (change > 0) {
        differs = true;
        stateDiffers |= shape.isState(c);
        jumps |= (shape.isState(c) || !shape.holds()) && change > JUMP * changeBeside(k, c);
      }
    }
    if (stateDiffers) {
      firstConflict = conflicts++ == 0 ? k : firstConflict;
    }
    if (jumps && shape.states() == 0 && k + 1 < rows.size() && rows.time(k + 1) > rows.time(k)) {
      run.add(run, last);
      run.set(
          last + 1,
          0,
          Math.max(
              Math.nextUp(rows.time(k)),
              rows.time(k) + INSTANT * (rows.time(k + 1) - rows.time(k))));
    } else if (jumps && shape.states() > 0 && last > 0 && k + 1 < rows.size()) {
      mends.add(Kind.STEP, rows.number(k), 1);
      RowBuffer next = new RowBuffer(rows.width);
      next.add(run, last);
      runs.add(next);
      run = next;
    } else if (differs) {
      mends.add(Kind.REPEAT, rows.number(k), 1);
    }
    for (int c = 1; c < rows.width; c++) {
      if (!Double.isNaN(rows.get(k, c))) {
        run.set(run.size() - 1, c, rows.get(k, c));
      }
    }
  }

  private double changeBeside(int k, int c) {
    double before = k < 2 ? 0 : Math.abs(rows.get(k - 1, c) - rows.get(k - 2, c));
    double after = k + 1 == rows.size() ? 0 : Math.abs(rows.get(k + 1, c) - rows.get(k, c));
    return Math.max(before > 0 ? before : 0, after > 0 ? after : 0);
  }
}
