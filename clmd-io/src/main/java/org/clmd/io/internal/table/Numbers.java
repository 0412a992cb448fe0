package org.clmd.io.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Pattern;

/** Reads one file's numbers, and refuses those whose decimal mark is in doubt. */
public final class Numbers {
  /** A number that could as well be thousands as a fraction. */
  private static final Pattern DOUBTFUL = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** The decimal mark, or 0 while no number has shown it. */
  private char mark;

  public Numbers(char mark) {
    this.mark = mark;
  }

  /** Takes this mark, or 0, if none is known. */
  void prefer(char usual) {
    mark = mark == 0 ? usual : mark;
  }

  /** Takes the decimal mark from a cell that leaves no doubt of it. */
  void learn(String cell) {
    if (mark == 0 && Cells.isNumber(cell) && !DOUBTFUL.matcher(cell).matches()) {
      mark = lastMark(cell);
    }
  }

  private static char lastMark(String cell) {
    int at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return at < 0 ? 0 : cell.charAt(at);
  }

  /** Returns the value, or NaN if it is missing. Throws NumberFormatException with the cause. */
  public double parse(String cell) {
    double value;
    if (mark == '.' && isPlain(cell)) {
      value = JavaDoubleParser.parseDouble(cell);
    } else if (Cells.isMissing(cell)) {
      return Double.NaN;
    } else if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return Boolean.parseBoolean(cell) ? 1 : 0;
    } else {
      value = JavaDoubleParser.parseDouble(normalise(cell));
    }
    if (Double.isInfinite(value)) {
      throw new NumberFormatException("is not finite; leave the cell empty to drop its row");
    }
    return value;
  }

  /**
   * A quick test for the usual form: an optional minus, digits with at most one point, an exponent.
   */
  private static boolean isPlain(String cell) {
    int start = cell.startsWith("-") ? 1 : 0;
    int at = digits(cell, start);
    if (at == start) {
      return false;
    }
    at = cell.startsWith(".", at) ? digits(cell, at + 1) : at;
    if (cell.startsWith("e-", at) || cell.startsWith("e+", at)) {
      return at + 2 < cell.length() && digits(cell, at + 2) == cell.length();
    }
    return at == cell.length();
  }

  private static int digits(String cell, int from) {
    int at = from;
    while (at < cell.length() && cell.charAt(at) >= '0' && cell.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /** Returns the number as Java writes it. */
  String normalise(String cell) {
    if (!Cells.isNumber(cell)) {
      boolean infinite = cell.matches("(?i)[-+]?(inf|infinity)");
      throw new NumberFormatException(
          (infinite ? "is not finite" : "is not a number")
              + "; correct it, or leave the cell empty to drop its row");
    }
    learn(cell);
    char own = lastMark(cell);
    if (mark == 0 && own == ',') {
      throw new NumberFormatException(
          "may have a decimal comma or a thousands separator; give the decimal mark with --decimal");
    }
    if (mark != 0 && own != 0 && own != mark && !DOUBTFUL.matcher(cell).matches()) {
      throw new NumberFormatException(
          "has another decimal mark than the '" + mark + "' of the rest; use one throughout");
    }
    StringBuilder text = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      switch (c) {
        case '.', ',' -> text.append(c == mark || mark == 0 ? "." : "");
        case '\u2212' -> text.append('-');
        case 'd', 'D' -> text.append('e');
        case '\'', '\u2019', '\u00a0', '\u202f' -> {}
        default -> text.append(c);
      }
    }
    return text.toString();
  }
}
