package org.clmd.io;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Dialect;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DataReader}'s settings. The reader copies them before any change, and never changes them
 * after.
 */
final class ReadSettings {
  ColumnChoice columns = new ColumnChoice();
  long from;
  long to = Long.MAX_VALUE;
  @Nullable Boolean hold;
  char decimal;
  @Nullable DateOrder dates;
  @Nullable TimeUnit unit;
  Consumer<String> warnings =
      text -> System.getLogger("org.clmd").log(System.Logger.Level.WARNING, text);

  ReadSettings copy() {
    ReadSettings copy = new ReadSettings();
    copy.columns = columns.copy();
    copy.from = from;
    copy.to = to;
    copy.hold = hold;
    copy.decimal = decimal;
    copy.dates = dates;
    copy.unit = unit;
    copy.warnings = warnings;
    return copy;
  }

  boolean holds() {
    return Boolean.TRUE.equals(hold);
  }

  Dialect dialect() {
    String order = columns.note("dates").orElse("");
    return new Dialect(
        decimal,
        columns.note("decimal").filter(mark -> mark.matches("[.,]")).orElse("\0").charAt(0),
        dates,
        Arrays.stream(DateOrder.values())
            .filter(each -> each.name().equals(order))
            .findAny()
            .orElse(null),
        warnings);
  }

  /** Returns what a model must remember of the dialect. */
  Map<String, String> notes() {
    Map<String, String> notes = new HashMap<>();
    if (decimal != 0) {
      notes.put("decimal", String.valueOf(decimal));
    }
    if (dates != null) {
      notes.put("dates", dates.name());
    }
    return notes;
  }
}
