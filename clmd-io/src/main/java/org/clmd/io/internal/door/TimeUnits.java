package org.clmd.io.internal.door;

import java.util.concurrent.TimeUnit;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.TimeColumn;

/** Units of time, as users write and read them. */
public final class TimeUnits {
  private TimeUnits() {}

  public static TimeUnit parse(String symbol) {
    return TimeColumn.unit(symbol)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--time-unit is " + Cells.quote(symbol) + "; give ns, us, ms, s, min, h or d"));
  }
}
