package org.clmd.io.internal.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;

/** Finds columns by name, forgiving case and a unit in brackets, or by number from 1. */
public final class Columns {
  private static final Pattern UNIT = Pattern.compile("\\s*[\\[(][^\\[(]*[])]$");
  private static final int MAX_LISTED = 40;

  private final String source;
  private final List<String> names;
  private final boolean hasHeader;
  private final List<String> shortNames;
  private final IntUnaryOperator ownTimes;
  private final String remark;

  public Columns(String source, List<String> names, boolean hasHeader) {
    this(source, names, hasHeader, names, column -> -1, "");
  }

  /**
   * Describes columns fully.
   *
   * @param shortNames a second name for each, such as the end of its path
   * @param ownTimes gives the time column that belongs to a column, or −1
   * @param remark what the user should also know if a column is not found
   */
  public Columns(
      String source,
      List<String> names,
      boolean hasHeader,
      List<String> shortNames,
      IntUnaryOperator ownTimes,
      String remark) {
    this.source = source;
    this.names = names;
    this.hasHeader = hasHeader;
    this.shortNames = shortNames;
    this.ownTimes = ownTimes;
    this.remark = remark;
  }

  /** Returns a name in lower case and without its unit. */
  public static String bare(String name) {
    return UNIT.matcher(Normalizer.normalize(name.strip(), Normalizer.Form.NFKC))
        .replaceFirst("")
        .toLowerCase(Locale.ROOT);
  }

  /** Returns the one column of that name or number, and refuses a name that several have. */
  public OptionalInt find(String wanted) {
    int[] found = matches(wanted);
    if (found.length > 1) {
      throw new InvalidInputException(
          source
              + ": columns "
              + (found[0] + 1)
              + " and "
              + (found[1] + 1)
              + " are both called "
              + Cells.quote(wanted)
              + (names.get(found[0]).equals(shortNames.get(found[0]))
                  ? "; rename one, or choose by number"
                  : "; give a whole path, such as " + names.get(found[0])));
    }
    return Arrays.stream(found).findFirst();
  }

  /** Returns the columns that match a name or number best. */
  public int[] matches(String wanted) {
    String bare = bare(wanted);
    List<Predicate<String>> tests =
        List.of(
            wanted::equals,
            wanted.strip()::equalsIgnoreCase,
            name ->
                bare(name).equals(bare)
                    && (name.equalsIgnoreCase(bare) || wanted.equalsIgnoreCase(bare)));
    for (List<String> among : List.of(names, shortNames)) {
      for (Predicate<String> test : tests) {
        int[] found =
            IntStream.range(0, names.size()).filter(c -> test.test(among.get(c))).toArray();
        if (found.length > 0) {
          return found;
        }
      }
    }
    return isNumber(wanted) && Integer.parseInt(wanted) <= names.size()
        ? new int[] {Integer.parseInt(wanted) - 1}
        : new int[0];
  }

  public boolean has(String wanted) {
    return matches(wanted).length > 0;
  }

  /** Returns the time column that belongs to a column, where signals have their own, or else −1. */
  public int ownTime(int column) {
    return ownTimes.applyAsInt(column);
  }

  public String shortName(int column) {
    return shortNames.get(column);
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
    Pattern form = Pattern.compile(letter + "_?\\d{1,4}");
    for (List<String> among : List.of(names, shortNames)) {
      List<String> found =
          among.stream()
              .map(Columns::bare)
              .filter(form.asMatchPredicate())
              .distinct()
              .sorted(Comparator.comparingInt(name -> Integer.parseInt(name.replaceAll("\\D", ""))))
              .toList();
      if (!found.isEmpty()
          || (among.stream().anyMatch(name -> bare(name).equals(letter)) && has(letter))) {
        return found.isEmpty() ? List.of(letter) : found;
      }
    }
    return List.of();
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
                + (names.size() > MAX_LISTED ? ", ... (clmd inspect lists them)" : "")
            : "it has no header, so choose from its "
                + names.size()
                + " columns by number, as in --time 1 --state 2,3 --input 4";
    return new InvalidInputException(
        source
            + " has "
            + what
            + "; "
            + existing
            + (remedy.isEmpty() || !hasHeader ? "" : "; " + remedy)
            + (remark.isEmpty() ? "" : "; " + remark));
  }
}
