package org.clmd.io.internal.runs;

import java.util.BitSet;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Cells;

/**
 * Fills the cells between the samples of signals that have their own rates. Nothing is filled
 * across a real gap, or beyond a signal's first or last sample, unless an input is held there.
 * Where no signal is blank by design, a blank is a lost reading, and stays.
 */
final class Blanks {
  /** An input in fewer than one row of so many cannot be interpolated on a guess. */
  private static final int RARE = 4;

  /** For each column, the rows that were filled. */
  final BitSet[] filled;

  /**
   * Rows that are left out at no loss: they hold no sample, or stand just beyond a slow signal's.
   */
  final BitSet spare = new BitSet();

  private final RowBuffer rows;

  /** Describes rows that stay as they are. */
  Blanks(RowBuffer rows) {
    this.rows = rows;
    filled = new BitSet[rows.width];
    for (int c = 0; c < filled.length; c++) {
      filled[c] = new BitSet(0);
    }
  }

  /** Fills the rows, whose times increase, in place. */
  static Blanks fill(RowBuffer rows, Shape shape, String source) {
    Blanks blanks = new Blanks(rows);
    int first = 0;
    while (first < rows.size() && rows.isComplete(first)) {
      first++;
    }
    boolean byDesign = shape.joined();
    for (int c = 1; c < rows.width && first < rows.size() && !byDesign; c++) {
      Samples samples = new Samples(rows, c);
      byDesign =
          samples.isSparse()
              || (!shape.isState(c)
                  && RARE * samples.at.length < rows.size()
                  && samples.isOnChange());
    }
    if (byDesign && first < rows.size()) {
      blanks.markEmptyRows(shape);
      for (int c = 1; c < rows.width; c++) {
        blanks.fill(c, shape, source);
      }
    }
    return blanks;
  }

  private void markEmptyRows(Shape shape) {
    // A recording of inputs alone lasts as long as its file.
    for (int k = 0; k < rows.size() && shape.states() > 0; k++) {
      boolean empty = true;
      for (int c = 1; c < rows.width; c++) {
        empty &= Double.isNaN(rows.get(k, c));
      }
      spare.set(k, empty);
    }
  }

  private void fill(int c, Shape shape, String source) {
    Samples samples = new Samples(rows, c);
    int[] at = samples.at;
    if (at.length == 0 || at.length == rows.size()) {
      return;
    }
    boolean onChange = !shape.isState(c) && samples.isOnChange();
    if (onChange && shape.hold() == null && RARE * at.length < rows.size() - spare.cardinality()) {
      throw new InvalidInputException(
          source
              + ": the input "
              + Cells.quote(shape.names().get(c - 1))
              + " has a value in only "
              + at.length
              + " of "
              + rows.size()
              + " rows, as if written when it changes; give --hold to carry each value forward, or --no-hold to interpolate");
    }
    boolean held = !shape.isState(c) && shape.holds();
    for (int i = 0; i + 1 < at.length; i++) {
      if (samples.hasBlanks(i) && ((held && onChange) || !samples.isGap(i))) {
        bridge(c, at[i], at[i + 1], held);
      }
    }
    int last = at[at.length - 1];
    double lasts = held && onChange ? Double.POSITIVE_INFINITY : samples.usualSpan(at.length - 1);
    for (int k = last + 1; k < rows.size() && rows.time(k) - rows.time(last) <= lasts; k++) {
      if (held) {
        rows.set(k, c, rows.get(last, c));
        filled[c].set(k);
      } else {
        spare.set(k);
      }
    }
    double lead = samples.usualSpan(-1);
    for (int k = at[0] - 1; k >= 0 && rows.time(at[0]) - rows.time(k) <= lead; k--) {
      spare.set(k);
    }
  }

  private void bridge(int c, int from, int to, boolean held) {
    double slope =
        held ? 0 : (rows.get(to, c) - rows.get(from, c)) / (rows.time(to) - rows.time(from));
    for (int k = from + 1; k < to; k++) {
      rows.set(k, c, rows.get(from, c) + slope * (rows.time(k) - rows.time(from)));
    }
    filled[c].set(from + 1, to);
  }
}
