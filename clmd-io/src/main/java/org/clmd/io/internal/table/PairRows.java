package org.clmd.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A serial log of {@code name: value} or {@code name=value} pairs, as a header and rows. A row ends
 * where a name comes again, so its pairs may stand on one line or on several.
 */
final class PairRows implements Rows {
  private static final int MAX_LINE = 1 << 16;
  private static final int MAX_NAMES = 1024;

  /** The time of day that a serial monitor puts before each line. */
  private static final Pattern PREFIX =
      Pattern.compile(
          "\\s*+\\[?((?:\\d[\\d/.-]{5,9}[ T])?\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?)]?\\s*+(?:->|>)?");

  private static final Pattern VALUE =
      Pattern.compile(
          "[:=]\\s*+([-+]?\\.?\\d(?:[\\d.]|,(?=\\d))*+(?:[eE][-+]?\\d++)?|(?i:[-+]?(?:nan|inf|ovf)|true|false)\\b)");

  private final Text text;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final StringBuilder buffer = new StringBuilder();
  private Map<String, String> pending = Map.of();
  private long line;
  private boolean started;
  private boolean afterReturn;

  PairRows(Text text) {
    this.text = text;
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (String each : text.lines()) {
      pairs(text.decode(each)).keySet().forEach(name -> counts.merge(name, 1, Integer::sum));
    }
    // What is said once, such as the baud rate, is no signal.
    counts.forEach(
        (name, count) -> {
          if (count > 1 && columns.size() < MAX_NAMES) {
            columns.put(name, columns.size());
          }
        });
  }

  /** Returns whether most lines have pairs, and few have numbers outside any. */
  static boolean suits(Text text) {
    List<String> lines = text.probed();
    long paired = 0;
    long plain = 0;
    for (String line : lines) {
      boolean hasPairs =
          (line.indexOf(':') > 0 || line.indexOf('=') > 0)
              && !line.startsWith("#")
              && hasPairs(line);
      paired += hasPairs ? 1 : 0;
      plain +=
          !hasPairs
                  && "0123456789-".indexOf(line.strip().charAt(0)) >= 0
                  && !PREFIX.matcher(line).lookingAt()
              ? 1
              : 0;
    }
    return paired > 1 && 2 * paired >= lines.size() && plain <= 1 && !endsInTable(lines);
  }

  /** A short table may stand below many lines of settings. */
  private static boolean endsInTable(List<String> lines) {
    return lines.subList(lines.size() - 2, lines.size()).stream().allMatch(PairRows::hasBareValue);
  }

  private static boolean hasPairs(String line) {
    return line.length() < MAX_LINE
        && !hasBareValue(line)
        && pairs(line).keySet().stream().anyMatch(name -> !name.equals("time"));
  }

  private static boolean hasBareValue(String line) {
    String rest = VALUE.matcher(line.substring(afterPrefix(line))).replaceAll(":");
    return Arrays.stream(rest.split("[,;|\\s]+", -1)).anyMatch(Cells::isNumber);
  }

  private static int afterPrefix(String line) {
    Matcher prefix = PREFIX.matcher(line);
    return prefix.lookingAt() ? prefix.end() : 0;
  }

  private static Map<String, String> pairs(String line) {
    Map<String, String> pairs = new LinkedHashMap<>();
    Matcher prefix = PREFIX.matcher(line);
    int start = prefix.lookingAt() ? prefix.end() : 0;
    if (start > 0) {
      pairs.put("time", prefix.group(1));
    }
    Matcher value = VALUE.matcher(line);
    for (int at = start; value.find(at); at = value.end()) {
      String name = name(line.substring(at, value.start()), at == start);
      if (!name.isEmpty() && Character.isLetter(name.charAt(0))) {
        // The device's own clock is better than the monitor's.
        pairs.put(name, value.group(1).equalsIgnoreCase("ovf") ? "" : value.group(1));
      }
    }
    return pairs.size() == 1 && start > 0 ? Map.of() : pairs;
  }

  /**
   * Returns the name that ends the text before a value, which may begin with the last one's unit.
   */
  private static String name(String before, boolean first) {
    int from = before.length();
    while (from > 0 && ",;|\t>:{".indexOf(before.charAt(from - 1)) < 0) {
      from--;
    }
    String name = Cells.trim(before.substring(from));
    if (from == 0 && !first) {
      int bracket = Math.max(name.lastIndexOf('['), name.lastIndexOf('('));
      boolean hasUnit = bracket > 1 && (name.endsWith("]") || name.endsWith(")"));
      return name.substring(name.lastIndexOf(' ', hasUnit ? bracket - 2 : name.length()) + 1);
    }
    return name;
  }

  @Override
  public @Nullable Row next() throws IOException {
    if (!started) {
      started = true;
      return new Row(0, new ArrayList<>(columns.keySet()), false);
    }
    String[] cells = new String[columns.size()];
    long first = 0;
    do {
      if (pending.keySet().stream()
          .map(columns::get)
          .anyMatch(c -> c != null && cells[c] != null)) {
        break;
      }
      for (Map.Entry<String, String> pair : pending.entrySet()) {
        Integer column = columns.get(pair.getKey());
        if (column != null) {
          cells[column] = pair.getValue();
          first = first == 0 ? line : first;
        }
      }
    } while (readLine());
    return first == 0
        ? null
        : Row.of(first, Arrays.stream(cells).map(cell -> cell == null ? "" : cell).toList(), false);
  }

  private boolean readLine() throws IOException {
    buffer.setLength(0);
    int c = text.reader().read();
    c = afterReturn && c == '\n' ? text.reader().read() : c;
    for (; c >= 0 && c != '\n' && c != '\r'; c = text.reader().read()) {
      if (buffer.append((char) c).length() > MAX_LINE) {
        throw new IOException("line " + (line + 1) + " is longer than 65,536 characters");
      }
    }
    afterReturn = c == '\r';
    line++;
    pending = buffer.indexOf("#") == 0 ? Map.of() : pairs(text.decode(buffer.toString()));
    return c >= 0 || !buffer.isEmpty();
  }
}
