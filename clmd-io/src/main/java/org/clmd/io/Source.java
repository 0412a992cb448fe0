package org.clmd.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.stream.IntStream;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;

/** An open table, with the file that it came from. */
record Source(DataFile file, Closeable stream, Table table, Columns columns)
    implements AutoCloseable {
  /** Returns what was made of this table. */
  Source as(Table other) {
    return new Source(file, stream, other, other.open(name -> true));
  }

  /** Returns the columns of numbers that are neither a time nor the group. */
  int[] signals(ColumnChoice choice) {
    int group = choice.groupOf(columns);
    int time = choice.step().isPresent() ? -1 : choice.commonTime(columns);
    return IntStream.range(0, columns.names().size())
        .filter(c -> c != group && c != time && c != columns.ownTime(c))
        .filter(c -> table.content(c) == Table.Content.NUMBERS)
        .toArray();
  }

  /** Returns the one signal of a file that has no other, which may go by the file's name, or −1. */
  int loneSignal(ColumnChoice choice) {
    if (!columns.hasHeader() && columns.names().size() == 2) {
      return 1;
    }
    int[] signals = columns.names().size() > 8 ? new int[0] : signals(choice);
    return signals.length == 1 ? signals[0] : -1;
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }
}
