package org.clmd.io.internal.runs;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectory;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.Table;

/**
 * Gathers one table's rows by group, and turns them into trajectories: order, repeats, blanks,
 * split.
 */
public final class Groups {
  private final Table table;
  private final Shape shape;
  private final UnaryOperator<String> naming;
  private final Mends mends;
  private final Map<String, Group> groups = new LinkedHashMap<>();

  /** For each column, how many cells were filled. */
  private final long[] filled;

  /** The columns that have had a value. */
  private final BitSet sampled = new BitSet();

  private long rows;
  private long dropped;
  private boolean anyRun;

  private final class Group {
    final RunSplitter splitter;
    RowBuffer rows = new RowBuffer(shape.width());
    long seen;

    /** Whether it has had a row since the last drain. */
    boolean live;

    Group(String label) {
      splitter = new RunSplitter(naming.apply(label), shape.states(), table.places());
    }
  }

  /**
   * Starts with no rows.
   *
   * @param naming gives a run's name from its group's label
   */
  public Groups(Table table, Shape shape, boolean grouped, UnaryOperator<String> naming) {
    this.table = table;
    this.shape = shape;
    this.naming = naming;
    mends = new Mends(table.source(), table.places(), grouped);
    filled = new long[shape.width()];
  }

  public int size() {
    return groups.size();
  }

  /** Returns how many rows the group has had. */
  public long seen(String label) {
    Group group = groups.get(label);
    return group == null ? 0 : group.seen;
  }

  /** Adds the time and values of the table's current row. */
  public void add(String label, double[] row) {
    Group group = groups.computeIfAbsent(label, Group::new);
    group.rows.add(row, table.rowNumber());
    for (int c = sampled.nextClearBit(1); c < row.length; c = sampled.nextClearBit(c + 1)) {
      sampled.set(c, !Double.isNaN(row[c]));
    }
    group.seen++;
    group.live = true;
    rows++;
  }

  /** Counts a row that belongs to no group. */
  public void drop() {
    rows++;
    dropped++;
  }

  /**
   * Hands over the trajectories so far. Unless the table has ended, a group that is still growing
   * keeps its last rows, so that its next piece begins where this one ends.
   */
  public void drain(boolean ended, Consumer<Trajectory> user) {
    Consumer<Trajectory> counted = user.andThen(run -> anyRun = true);
    for (Iterator<Group> each = groups.values().iterator(); each.hasNext(); ) {
      Group group = each.next();
      boolean growing = group.live && !ended;
      List<RowBuffer> runs = new ArrayList<>();
      Ordering.of(group.rows, mends)
          .forEach(sorted -> runs.addAll(Repeats.of(sorted, shape, mends)));
      group.rows = new RowBuffer(shape.width());
      group.live = false;
      for (int r = 0; r < runs.size(); r++) {
        split(group, runs.get(r), growing && r == runs.size() - 1, counted);
      }
      if (!growing) {
        dropped += group.splitter.dropped();
        each.remove();
      }
    }
  }

  private void split(Group group, RowBuffer run, boolean goesOn, Consumer<Trajectory> user) {
    // Late rows may yet belong among the last.
    RowBuffer last = run.cut(run.size() - (goesOn ? Math.min(Ordering.REACH, run.size() / 2) : 0));
    Blanks blanks = Blanks.fill(run, shape, table.source());
    if (goesOn) {
      group.rows = seam(run, blanks);
      for (int k = 0; k < last.size(); k++) {
        group.rows.add(last, k);
      }
    }
    for (int c = 1; c < filled.length; c++) {
      filled[c] += blanks.filled[c].get(0, run.size()).cardinality();
    }
    group.splitter.split(run, blanks, user);
  }

  /** Ends the run at its last complete row, and returns the rows from that one on, unfilled. */
  private RowBuffer seam(RowBuffer run, Blanks blanks) {
    int end = run.size() - 1;
    while (end >= run.size() / 2 && (!run.isComplete(end) || blanks.spare.get(end))) {
      end--;
    }
    RowBuffer rest = new RowBuffer(run.width);
    if (end >= run.size() / 2) {
      for (int k = end; k < run.size(); k++) {
        rest.add(run, k);
        for (int c = 1; c < run.width; c++) {
          // An input keeps its value at the seam, since it may not be written again for long.
          if (blanks.filled[c].get(k) && (k > end || shape.isState(c))) {
            rest.set(k - end, c, Double.NaN);
          }
        }
      }
      run.cut(end + 1);
    }
    return rest;
  }

  /** Says what was mended, once all is drained, and refuses a table that gave no trajectory. */
  public void report(Consumer<String> warnings) {
    String source = table.source();
    if (!anyRun && !sampled.isEmpty() && sampled.nextClearBit(1) < shape.width()) {
      throw new InvalidInputException(
          source
              + ": "
              + Cells.quote(shape.names().get(sampled.nextClearBit(1) - 1))
              + " has no values; choose another column");
    }
    if (!anyRun) {
      throw new InvalidInputException(
          shape.joined()
              ? source
                  + ": the signals have no stretch of time in common; check their clocks and time units"
              : source + " " + RunSplitter.NO_RUNS);
    }
    mends.report(warnings);
    for (int c = 1; c < filled.length; c++) {
      if (filled[c] > 0) {
        warnings.accept(
            source
                + ": "
                + Cells.quote(shape.names().get(c - 1))
                + " has no sample in "
                + filled[c]
                + " of "
                + rows
                + " rows; "
                + (shape.isState(c)
                    ? "there it counts as not measured"
                    : shape.holds()
                        ? "its last value is carried forward"
                        : "it is interpolated, unless you give --hold"));
      }
    }
    if (dropped + mends.timeless > 0) {
      warnings.accept(source + ": " + Mends.droppedWarning(dropped + mends.timeless, rows));
    }
  }
}
