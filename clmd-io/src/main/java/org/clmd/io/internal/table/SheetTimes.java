package org.clmd.io.internal.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A spreadsheet's times, which are counts of days that only their format tells from numbers. */
final class SheetTimes {
  /** Quoted and escaped text, padding, fill, and brackets other than those of elapsed time. */
  private static final Pattern NOT_A_CODE =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!h+]|m+]|s+])[^]]*]|general|standard");

  private static final Pattern FRACTION = Pattern.compile("(?<=s]?)[.,]0+");
  private static final Pattern DIGIT = Pattern.compile("[0#?]");
  private static final Pattern TIME_CODE = Pattern.compile("[ymdhs]");
  private static final LocalDate EPOCH = LocalDate.of(1899, 12, 30);
  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);

  /** Fewer days are a duration or a time of day. */
  private static final int LEAST_DATE = 400;

  /** The last day of the year 9999. */
  private static final int LAST_DATE = 2_958_465;

  /** The digits that a spreadsheet keeps, at least. */
  private static final int DIGITS = 15;

  private SheetTimes() {}

  /** Returns whether a format shows a date or a time. A built-in one may have no code. */
  static boolean isTime(int id, @Nullable String code) {
    if (code == null) {
      // ECMA-376, 18.8.30: those for all languages, the East Asian ones, and the Thai ones.
      return (id >= 14 && id <= 22)
          || (id >= 45 && id <= 47)
          || (id >= 27 && id <= 36)
          || (id >= 50 && id <= 58)
          || (id >= 71 && id <= 81);
    }
    String codes = NOT_A_CODE.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    String first = FRACTION.matcher(codes.split(";", -1)[0]).replaceAll("");
    return TIME_CODE.matcher(first).find() && !DIGIT.matcher(first).find();
  }

  /** Returns a count of days as a stamp, or as a number if it is none that a sheet could show. */
  static String stamp(BigDecimal days) {
    double size = Math.abs(days.doubleValue());
    if (size > LAST_DATE || days.doubleValue() <= -LEAST_DATE) {
      return days.toString();
    }
    BigDecimal seconds = size < 1e-15 ? BigDecimal.ZERO : seconds(days.abs());
    long whole = seconds.longValue();
    boolean dated = size >= LEAST_DATE;
    long clock = dated ? whole % DAY.longValue() : whole;
    return (dated ? EPOCH.plusDays(whole / DAY.longValue()) + "T" : days.signum() < 0 ? "-" : "")
        + clock / 3600
        + twoDigits(clock / 60 % 60)
        + twoDigits(clock % 60)
        + seconds.subtract(BigDecimal.valueOf(whole)).toPlainString().substring(1);
  }

  private static String twoDigits(long value) {
    return (value < 10 ? ":0" : ":") + value;
  }

  /** Returns the shortest number of seconds that would be stored as these days. */
  private static BigDecimal seconds(BigDecimal days) {
    int lastPlace = days.precision() - days.scale() - Math.max(DIGITS, days.precision());
    double slack = (Math.pow(10, lastPlace) / 2 + Math.ulp(days.doubleValue())) * DAY.doubleValue();
    BigDecimal exact = days.multiply(DAY);
    for (int scale = 0; ; scale++) {
      BigDecimal rounded = exact.setScale(scale, RoundingMode.HALF_EVEN);
      if (scale == 12 || rounded.subtract(exact).abs().doubleValue() <= slack) {
        return rounded;
      }
    }
  }
}
