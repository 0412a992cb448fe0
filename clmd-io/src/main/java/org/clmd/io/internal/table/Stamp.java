package org.clmd.io.internal.table;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clmd.io.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day, or both, as written.
 *
 * @param date its three parts, or "" if there is none
 * @param seconds since that day's midnight in UTC, or null for 12:30, which may be hours or minutes
 */
record Stamp(String date, @Nullable BigDecimal seconds) {
  private static final int MAX_LENGTH = 60;
  private static final int MIN_LENGTH = 4;

  /** Two digits stand for a year from 1970 to 2069. */
  private static final int PIVOT = 70;

  private static final String MONTH =
      "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
  private static final String DATE =
      "\\d{1,4}(?<mark>[-/.])\\d\\d?\\k<mark>\\d{1,4}|\\d{1,4}[-/. ]"
          + MONTH
          + "[-/. ]\\d{1,4}|"
          + MONTH
          + "[-/ ]\\d\\d?(?:[-/ ]|, )\\d{4}";
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<date>"
              + DATE
              + ")(?:$|[T_/:-]|,? +)|(?<sign>-)?)"
              + "(?:(?<hour>\\d{1,4})(?<colon>[-:/._])(?<minute>[0-5]\\d)(?:\\k<colon>(?<second>[0-6]\\d(?:[.,]\\d+|:\\d{3})?))?"
              + "(?:[ \u202f]?(?<half>[ap])m)? ?(?:Z|UTC|GMT|(?<zone>[-+]\\d\\d(?::?\\d\\d)?))?)?",
          Pattern.CASE_INSENSITIVE);

  /** A quick test that no number passes, and every stamp does. */
  static boolean mayBe(String cell) {
    int marks = 0;
    for (int i = 1; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == ':'
          || c == '/'
          || c == ' '
          || (c == '-' && "eEdD".indexOf(cell.charAt(i - 1)) < 0)) {
        return true;
      }
      marks += c == '.' ? 1 : 0;
    }
    return marks == 2 && !Cells.isNumber(cell);
  }

  /** Returns the stamp, or null if the cell is none. */
  static @Nullable Stamp of(String cell) {
    if (cell.length() < MIN_LENGTH || cell.length() > MAX_LENGTH || !mayBe(cell)) {
      return null;
    }
    Matcher parts = FORM.matcher(cell);
    if (!parts.matches()) {
      return null;
    }
    String date = parts.group("date");
    if (parts.group("hour") == null) {
      // With a short year, it may as well be the number of a version.
      return date != null && date.length() >= "1/1/2000".length()
          ? new Stamp(date, BigDecimal.ZERO)
          : null;
    }
    if (date == null && !parts.group("colon").equals(":")) {
      return null;
    }
    try {
      boolean doubtful =
          date == null && parts.group("second") == null && parts.group("half") == null;
      return new Stamp(date == null ? "" : date, doubtful ? null : seconds(parts));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static BigDecimal seconds(Matcher parts) {
    int hour = Integer.parseInt(parts.group("hour"));
    if (parts.group("half") != null && hour <= 12) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    int offset =
        parts.group("zone") == null ? 0 : ZoneOffset.of(parts.group("zone")).getTotalSeconds();
    BigDecimal seconds =
        BigDecimal.valueOf((hour * 60L + Integer.parseInt(parts.group("minute"))) * 60 - offset);
    if (parts.group("second") != null) {
      seconds =
          seconds.add(new BigDecimal(parts.group("second").replace(',', '.').replace(':', '.')));
    }
    return parts.group("sign") == null ? seconds : seconds.negate();
  }

  /**
   * Returns the day since 1970 under each order in which the date is valid. A date that shows its
   * own order, by a year of four digits in front or a month's name, reads the same under all.
   */
  Map<DateOrder, Long> days() {
    String[] part = date.split("[-/., ]+", -1);
    Map<DateOrder, Long> days = new EnumMap<>(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      try {
        days.put(order, date.isEmpty() ? 0 : day(part, shownOrder(part, order)));
      } catch (DateTimeException e) {
        days.remove(order);
      }
    }
    return days;
  }

  private static DateOrder shownOrder(String[] part, DateOrder otherwise) {
    if (isName(part[0])) {
      return DateOrder.MDY;
    }
    return part[0].length() > 2 ? DateOrder.YMD : isName(part[1]) ? DateOrder.DMY : otherwise;
  }

  private static long day(String[] part, DateOrder order) {
    String year = part[order == DateOrder.YMD ? 0 : 2];
    String month = part[order == DateOrder.MDY ? 0 : 1];
    String day = part[order == DateOrder.DMY ? 0 : order == DateOrder.MDY ? 1 : 2];
    if (year.length() % 2 != 0 || day.length() > 2) {
      throw new DateTimeException("no date");
    }
    int number = Integer.parseInt(year);
    int century = year.length() == 4 ? 0 : number < PIVOT ? 2000 : 1900;
    return LocalDate.of(century + number, month(month), Integer.parseInt(day)).toEpochDay();
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (isName(text) && month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return isName(text) ? 0 : Integer.parseInt(text);
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }
}
