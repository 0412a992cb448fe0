package org.clmd.io.internal.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a cell's text is, at first sight. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of(
          "", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "<na>", "null", "none", "nat", "-", "--");
  private static final int MAX_VALUE_LENGTH = 400;

  /** Digits with a point or a comma, perhaps in groups of three, and an exponent. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+\u2212]?(\\d+[.,]?\\d*|[.,]\\d+|[1-9]\\d{0,2}((,\\d{3})+\\.\\d*|(\\.\\d{3})+,\\d*|(['\u2019\u00a0\u202f]\\d{3})+([.,]\\d*)?))([eEdD][-+\u2212]?\\d+)?");

  private Cells() {}

  /** Removes padding, and any quotes that the padding hid from the CSV parser. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    boolean quoted =
        to - from > 1
            && text.charAt(from) == text.charAt(to - 1)
            && "\"'".indexOf(text.charAt(from)) >= 0;
    return quoted ? text.substring(from + 1, to - 1).strip() : text.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b';
  }

  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean isNumber(String cell) {
    return cell.length() <= MAX_VALUE_LENGTH
        && NUMBER.matcher(cell).matches()
        && !cell.endsWith(",");
  }

  /** Returns whether the cell is a number or a time stamp. */
  static boolean isValue(String cell) {
    return isNumber(cell) || Clock.isStamp(cell);
  }

  /** Quotes a cell for a message, short and without control characters. */
  public static String quote(String cell) {
    return "'"
        + (cell.length() > 60 ? cell.substring(0, 60) + "..." : cell).replaceAll("\\p{Cc}", "?")
        + "'";
  }
}
