package org.clmd.io;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.TimeColumn;

/**
 * The unit of a time column: the one given, the one in brackets after its name, or the one that a
 * model remembers for that name. With none, times stay as they are.
 *
 * @param notes what a model keeps: "unit" is the one that it counts in, if that is known
 * @param remark what to warn of, or ""
 */
record TimeScale(TimeUnit unit, Map<String, String> notes, String remark) {
  static TimeScale of(Source source, int column, ReadSettings settings) {
    if (column < 0) {
      if (settings.unit != null) {
        throw new InvalidInputException("--time-unit is for a time column; give --dt in seconds");
      }
      return new TimeScale(TimeUnit.SECONDS, Map.of(), "");
    }
    if (source.table().content(column) == Table.Content.STAMPS) {
      return new TimeScale(TimeUnit.SECONDS, Map.of("unit", "s"), "");
    }
    String name = source.columns().shortName(column);
    Optional<TimeUnit> stated = TimeColumn.statedUnit(name);
    if (settings.unit == null && stated.isPresent()) {
      String remark = "the times in " + Cells.quote(name) + " are converted to seconds";
      return new TimeScale(
          stated.get(), Map.of("unit", "s"), stated.get() == TimeUnit.SECONDS ? "" : remark);
    }
    Optional<TimeUnit> given =
        Optional.ofNullable(settings.unit)
            .or(
                () ->
                    settings
                        .columns
                        .note("time-column")
                        .filter(Columns.bare(name)::equals)
                        .flatMap(same -> settings.columns.note("time-unit"))
                        .flatMap(TimeColumn::unit));
    if (given.isPresent()) {
      return new TimeScale(
          given.get(),
          Map.of(
              "unit",
              "s",
              "time-unit",
              TimeColumn.symbol(given.get()),
              "time-column",
              Columns.bare(name)),
          "");
    }
    String hint = TimeColumn.hintedUnit(name).map(TimeColumn::symbol).orElse("");
    boolean known =
        hint.isEmpty()
            || hint.equals("s")
            || settings.columns.note("unit").filter(hint::equals).isPresent();
    return new TimeScale(
        TimeUnit.SECONDS,
        hint.isEmpty() ? Map.of() : Map.of("unit", hint),
        known
            ? ""
            : "the times in "
                + Cells.quote(name)
                + " are used as they stand, in "
                + hint
                + "; for seconds, give --time-unit "
                + hint);
  }

  double apply(double time) {
    return unit == TimeUnit.SECONDS ? time : TimeColumn.seconds(time, unit);
  }
}
