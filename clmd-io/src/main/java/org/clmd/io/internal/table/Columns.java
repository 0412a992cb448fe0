package org.clmd.io.internal.table;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;

/** Finds columns by name, forgiving case and a unit in brackets, or by number from 1. */
public final class Columns {
  private static final Pattern UNIT = Pattern.compile("\\s*[\\[(][^\\[(]*[])]$");
  private static final Map<String, DoubleUnaryOperator> TIME_UNITS =
      Map.of(
          "ns",
          t -> t / 1e9,
          "us",
          t -> t / 1e6,
          "\u03bcs",
          t -> t / 1e6,
          "ms",
          t -> t / 1e3,
          "min",
          t -> t * 60,
          "h",
          t -> t * 3600);
  private static final int MAX_LISTED = 40;

  private final String source;
  private final List<String> names;
  private final boolean hasHeader;

  public Columns(String source, List<String> names, boolean hasHeader) {
    this.source = source;
    this.names = names;
    this.hasHeader = hasHeader;
  }

  /** Returns a name in lower case and without its unit. */
  public static String bare(String name) {
    return UNIT.matcher(Normalizer.normalize(name.strip(), Normalizer.Form.NFKC))
        .replaceFirst("")
        .toLowerCase(Locale.ROOT);
  }

  /** Returns what turns a column's times into seconds, if its name gives them another unit. */
  public static Optional<DoubleUnaryOperator> toSeconds(String name) {
    Matcher unit = UNIT.matcher(Normalizer.normalize(name.strip(), Normalizer.Form.NFKC));
    return Optional.ofNullable(
        unit.find()
            ? TIME_UNITS.get(unit.group().replaceAll("[\\s\\[\\]()]", "").toLowerCase(Locale.ROOT))
            : null);
  }

  public OptionalInt find(String wanted) {
    List<Predicate<String>> tests =
        List.of(
            wanted::equals,
            wanted.strip()::equalsIgnoreCase,
            name ->
                bare(name).equals(bare(wanted))
                    && (name.equalsIgnoreCase(bare(name))
                        || wanted.equalsIgnoreCase(bare(wanted))));
    for (Predicate<String> test : tests) {
      int[] found = IntStream.range(0, names.size()).filter(c -> test.test(names.get(c))).toArray();
      if (found.length > 1) {
        throw new InvalidInputException(
            source
                + ": columns "
                + (found[0] + 1)
                + " and "
                + (found[1] + 1)
                + " are both called "
                + Cells.quote(wanted)
                + "; rename one, or choose by number");
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return isNumber(wanted) && Integer.parseInt(wanted) <= names.size()
        ? OptionalInt.of(Integer.parseInt(wanted) - 1)
        : OptionalInt.empty();
  }

  public static boolean isNumber(String wanted) {
    return wanted.matches("[1-9]\\d{0,5}");
  }

  public int require(String wanted) {
    return find(wanted).orElseThrow(() -> missing("no column " + Cells.quote(wanted), ""));
  }

  /**
   * Returns the names x1, x2, ... that exist for the letter x, in order, or else x itself if it
   * does.
   */
  public List<String> numbered(String letter) {
    List<String> found =
        names.stream()
            .map(Columns::bare)
            .filter(name -> name.matches(letter + "_?\\d{1,4}"))
            .distinct()
            .sorted(Comparator.comparingInt(name -> Integer.parseInt(name.replaceAll("\\D", ""))))
            .toList();
    return found.isEmpty() && find(letter).isPresent() ? List.of(letter) : found;
  }

  public List<String> names() {
    return names;
  }

  public boolean hasHeader() {
    return hasHeader;
  }

  /** Returns an error that lists the columns which do exist. */
  public InvalidInputException missing(String what, String remedy) {
    String existing =
        hasHeader
            ? "its columns are "
                + names.stream()
                    .limit(MAX_LISTED)
                    .map(Cells::quote)
                    .collect(Collectors.joining(", "))
                + (names.size() > MAX_LISTED ? ", ..." : "")
            : "it has no header, so choose from its "
                + names.size()
                + " columns by number, as in --time 1 --state 2,3 --input 4";
    return new InvalidInputException(
        source
            + " has "
            + what
            + "; "
            + existing
            + (remedy.isEmpty() || !hasHeader ? "" : "; " + remedy));
  }
}
