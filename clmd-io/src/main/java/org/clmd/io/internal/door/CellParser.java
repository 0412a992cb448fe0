package org.clmd.io.internal.door;

import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.Clock;
import org.clmd.io.internal.table.Numbers;
import org.clmd.io.internal.table.TimeColumn;
import org.jspecify.annotations.Nullable;

/**
 * Reads cells as a {@code DataReader} would. A missing one is NaN, and a bad one throws {@link
 * NumberFormatException}, whose message quotes it and gives the cause. It serves one thread.
 */
public final class CellParser {
  private final Numbers numbers;
  private final Clock clock;
  private final TimeUnit unit;
  private final boolean fromZero;

  /**
   * Starts a clock.
   *
   * @param timeColumn its name, which may give its unit
   * @param origin a time from which all count, if times are stamps or far from zero
   */
  public CellParser(char decimal, String timeColumn, String origin) {
    numbers = new Numbers(decimal);
    clock = new Clock(numbers, false);
    unit = TimeColumn.statedUnit(timeColumn).orElse(TimeUnit.SECONDS);
    fromZero = isFromZero(Cells.trim(origin), decimal);
  }

  private boolean isFromZero(String origin, char decimal) {
    try {
      return clock.parse(origin) == new Numbers(decimal).parse(origin);
    } catch (NumberFormatException e) {
      // It is a stamp, or a bad cell that will be reported with its place.
      return false;
    }
  }

  /** Reads a number, or text. */
  public double value(@Nullable Object cell) {
    return read(cell, true, numbers::parse);
  }

  /** Reads a time in seconds. */
  public double time(@Nullable Object cell) {
    double time = read(cell, fromZero, clock::parse);
    return clock.hasStamps() ? time : TimeColumn.seconds(time, unit);
  }

  /** Returns a cell's text, without what surrounds it. */
  public static String text(@Nullable Object cell) {
    return cell == null ? "" : Cells.trim(cell.toString());
  }

  private static double read(@Nullable Object cell, boolean asIs, ToDoubleFunction<String> parser) {
    if (asIs && cell instanceof Number number && !Double.isInfinite(number.doubleValue())) {
      return number.doubleValue();
    }
    String text = text(cell);
    try {
      return parser.applyAsDouble(text);
    } catch (NumberFormatException e) {
      throw new NumberFormatException(Cells.quote(text) + " " + e.getMessage());
    }
  }
}
