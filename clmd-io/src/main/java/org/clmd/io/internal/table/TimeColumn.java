package org.clmd.io.internal.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a column's name says about time. */
public final class TimeColumn {
  private static final Map<TimeUnit, String> SYMBOLS =
      Map.of(
          TimeUnit.NANOSECONDS, "ns",
          TimeUnit.MICROSECONDS, "us",
          TimeUnit.MILLISECONDS, "ms",
          TimeUnit.SECONDS, "s",
          TimeUnit.MINUTES, "min",
          TimeUnit.HOURS, "h",
          TimeUnit.DAYS, "d");
  private static final Pattern NAME =
      Pattern.compile(
          "(t|time|time[_ ]?stamp|date[_ /]?time|tout|x_value|_time)([_ ]?(ns|us|ms|s|sec|min|h))?");
  private static final Pattern BRACKETED = Pattern.compile("[\\[(]\\s*(ns|us|ms|s|min|h)\\s*[])]$");
  private static final Pattern SUFFIX = Pattern.compile("(?:[_ /.]|time|stamp)(ns|us|ms|s|min|h)$");

  private TimeColumn() {}

  /** Returns whether loggers give this name to their time column. */
  public static boolean isLikely(String name) {
    String bare = Columns.bare(name);
    // Run together with a bare t, the units spell temperatures: Ts, Th, Tmin.
    return NAME.matcher(bare).matches() && !bare.matches("t(s|h|min)");
  }

  /** Returns the unit in brackets that ends the name, by which times are converted. */
  public static Optional<TimeUnit> statedUnit(String name) {
    return unit(BRACKETED, name);
  }

  /** Returns the unit that a name such as time_ms hints at. */
  public static Optional<TimeUnit> hintedUnit(String name) {
    return Columns.bare(name).equals("times") ? Optional.empty() : unit(SUFFIX, name);
  }

  private static Optional<TimeUnit> unit(Pattern pattern, String name) {
    String plain =
        Normalizer.normalize(name.strip(), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    Matcher found = pattern.matcher(plain.replace('\u03bc', 'u'));
    return found.find() ? unit(found.group(1)) : Optional.empty();
  }

  public static Optional<TimeUnit> unit(String symbol) {
    return SYMBOLS.keySet().stream().filter(unit -> symbol(unit).equals(symbol)).findAny();
  }

  public static String symbol(TimeUnit unit) {
    return SYMBOLS.getOrDefault(unit, "");
  }

  /** Converts a time, by a division where that rounds better. */
  public static double seconds(double time, TimeUnit unit) {
    long inOne = unit.convert(1, TimeUnit.SECONDS);
    return inOne > 0 ? time / inOne : time * unit.toSeconds(1);
  }
}
