package org.clmd.io.internal.runs;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.Table.Content;

/**
 * The columns of a long table, as historians export: each row has a time, a tag and a value.
 *
 * @param quality its column, or −1
 */
public record LongLayout(int tag, int value, int quality) {
  private static final Pattern TAG =
      Pattern.compile(
          "(tag|signal|variable|channel|sensor|point|metric|parameter|item|topic|entity)[_ ]?(name|id|path)?|name|key|_field");
  private static final Pattern VALUE = Pattern.compile("_?value|val|v|reading|state|data");
  private static final Pattern QUALITY = Pattern.compile("quality|status");
  private static final Pattern REMARK = Pattern.compile("(unit|note|comment|remark)s?|description");

  /** A table with more columns is a wide one. */
  private static final int MAX_COLUMNS = 32;

  /** Returns the layout, if the table has a column of tags and one of values. */
  public static Optional<LongLayout> of(Table table, Columns columns, ColumnChoice choice) {
    if (columns.names().size() > MAX_COLUMNS) {
      return Optional.empty();
    }
    int time = choice.commonTime(columns);
    int group = choice.groupOf(columns);
    int quality = first(columns, c -> isCalled(columns, c, QUALITY));
    IntPredicate free = c -> c != time && c != group && c != quality;
    int named = first(columns, free.and(c -> isCalled(columns, c, TAG)));
    int tag =
        named >= 0
            ? named
            : first(
                columns,
                free.and(c -> table.content(c) == Content.TEXT && !isCalled(columns, c, REMARK)));
    int[] numeric =
        IntStream.range(0, columns.names().size())
            .filter(free.and(c -> c != tag && table.content(c) == Content.NUMBERS))
            .toArray();
    int value = first(columns, free.and(c -> c != tag && isCalled(columns, c, VALUE)));
    // Beside a column of remarks, a lone column of numbers is a signal like any other.
    if (value < 0 && numeric.length == 1 && (named >= 0 || !columns.hasHeader())) {
      value = numeric[0];
    }
    boolean timed = time >= 0 || choice.step().isPresent() || columns.hasHeader();
    return tag < 0 || value < 0 || !timed
        ? Optional.empty()
        : Optional.of(new LongLayout(tag, value, quality));
  }

  private static boolean isCalled(Columns columns, int column, Pattern name) {
    return name.matcher(Columns.bare(columns.names().get(column))).matches();
  }

  private static int first(Columns columns, IntPredicate test) {
    return IntStream.range(0, columns.names().size()).filter(test).findFirst().orElse(-1);
  }

  boolean isBad(Table table) {
    return quality >= 0 && table.text(quality).regionMatches(true, 0, "bad", 0, 3);
  }
}
