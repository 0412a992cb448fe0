package org.clmd.io;

import java.util.function.Consumer;
import org.clmd.io.internal.table.ColumnChoice;

/**
 * A {@link DataReader}'s settings. The reader copies them before any change, and never changes them
 * after.
 */
final class ReadSettings {
  ColumnChoice columns = new ColumnChoice();
  long from;
  long to = Long.MAX_VALUE;
  boolean hold;
  char decimal;
  Consumer<String> warnings =
      text -> System.getLogger("org.clmd").log(System.Logger.Level.WARNING, text);

  ReadSettings copy() {
    ReadSettings copy = new ReadSettings();
    copy.columns = columns.copy();
    copy.from = from;
    copy.to = to;
    copy.hold = hold;
    copy.decimal = decimal;
    copy.warnings = warnings;
    return copy;
  }
}
