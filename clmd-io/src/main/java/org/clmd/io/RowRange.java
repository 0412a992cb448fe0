package org.clmd.io;

import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Table;

/** Steps through those of a table's rows that were asked for. */
final class RowRange {
  /** How often the heap is checked, and an interrupt looked for. */
  private static final int ROWS_PER_CHECK = 1 << 12;

  private final Table table;
  private final long from;
  private final long to;
  private long index;

  RowRange(Table table, ReadSettings settings) {
    this.table = table;
    from = settings.from;
    to = settings.to;
  }

  boolean next() {
    while (index < to && table.next()) {
      if (++index % ROWS_PER_CHECK == 0) {
        Execution.serial().report(0);
      }
      if (index > from) {
        return true;
      }
    }
    if (index == 0) {
      throw new InvalidInputException(table.source() + " has no values in the columns chosen");
    }
    if (index <= from || (to != Long.MAX_VALUE && index < to)) {
      throw new InvalidInputException(
          table.source()
              + " has "
              + index
              + " data rows, so it has no rows "
              + from
              + ":"
              + (to == Long.MAX_VALUE ? "" : to));
    }
    return false;
  }

  boolean isCheckDue() {
    return index % ROWS_PER_CHECK == 0;
  }
}
