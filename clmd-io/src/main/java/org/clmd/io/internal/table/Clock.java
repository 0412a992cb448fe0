package org.clmd.io.internal.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's times. Stamps, and numbers far from zero, become seconds since the first of them
 * by exact subtraction, because a double near 1.7e9 cannot hold a millisecond step well.
 */
public final class Clock {
  private static final double FAR = 1e5;
  private static final int MAX_STAMP_LENGTH = 60;
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)[T _])?(\\d{1,4}):([0-5]\\d)(?::([0-6]\\d(?:[.,]\\d+)?))? ?(?:Z|UTC|([-+]\\d\\d(?::?\\d\\d)?))?");

  private final Numbers numbers;
  private @Nullable BigDecimal origin;
  private boolean stamps;

  public Clock(Numbers numbers) {
    this.numbers = numbers;
  }

  static boolean isStamp(String cell) {
    return cell.length() <= MAX_STAMP_LENGTH
        && cell.indexOf(':') > 0
        && STAMP.matcher(cell).matches();
  }

  /** Returns the time, or NaN if it is missing. Throws NumberFormatException with the cause. */
  public double parse(String cell) {
    if (Cells.isMissing(cell)) {
      return Double.NaN;
    }
    boolean stamp = cell.indexOf(':') > 0 || cell.indexOf('/') > 0;
    if (origin == null) {
      stamps = stamp;
      origin = stamp || Math.abs(numbers.parse(cell)) >= FAR ? exact(cell) : BigDecimal.ZERO;
    }
    if (stamp != stamps) {
      throw new NumberFormatException(
          "is not written as the first time is; use numbers or time stamps throughout");
    }
    return origin.signum() == 0 && !stamp
        ? numbers.parse(cell)
        : exact(cell).subtract(origin, MathContext.DECIMAL128).doubleValue();
  }

  private BigDecimal exact(String cell) {
    if (!stamps) {
      return numbers.parse(cell) == 0 ? BigDecimal.ZERO : new BigDecimal(numbers.normalise(cell));
    }
    Matcher parts = STAMP.matcher(cell);
    if (!isStamp(cell) || !parts.matches() || (parts.group(1) == null && parts.group(6) == null)) {
      throw new NumberFormatException(
          "is not a time that can be read one way only; write seconds, 2024-01-31T12:00:00.5 or 12:00:00.5");
    }
    try {
      long days =
          parts.group(1) == null
              ? 0
              : LocalDate.of(whole(parts, 1), whole(parts, 2), whole(parts, 3)).toEpochDay();
      int offset = parts.group(7) == null ? 0 : ZoneOffset.of(parts.group(7)).getTotalSeconds();
      BigDecimal seconds =
          parts.group(6) == null
              ? BigDecimal.ZERO
              : new BigDecimal(parts.group(6).replace(',', '.'));
      return seconds.add(
          BigDecimal.valueOf(((days * 24 + whole(parts, 4)) * 60 + whole(parts, 5)) * 60 - offset));
    } catch (DateTimeException e) {
      throw new NumberFormatException("is not a valid date");
    }
  }

  private static int whole(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }
}
