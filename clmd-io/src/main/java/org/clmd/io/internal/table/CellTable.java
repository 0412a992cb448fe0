package org.clmd.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.table.Rows.Row;
import org.jspecify.annotations.Nullable;

/**
 * A table whose cells are text: finds its header, passes over what is not data, and reads the
 * numbers.
 */
final class CellTable implements Table {
  /** The header and the decimal mark are found within this many rows, or this many cells. */
  private static final int HEAD_ROWS = 1000;

  private static final int HEAD_CELLS = 1_000_000;

  private final String source;
  private final Rows rows;
  private final Numbers numbers;
  private final Clock clock;
  private final List<Row> head = new ArrayList<>();
  private final Set<List<String>> preamble = new HashSet<>();
  private List<String> names = List.of();
  private boolean hasHeader;
  private int headAt;

  private Row row = new Row(0, List.of(), false);

  CellTable(String source, Rows rows, char decimal) {
    this.source = source;
    this.rows = rows;
    numbers = new Numbers(decimal);
    clock = new Clock(numbers);
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public List<String> open(Predicate<String> wanted) {
    int cells = 0;
    for (Row next = read();
        next != null;
        next = head.size() < HEAD_ROWS && cells < HEAD_CELLS ? read() : null) {
      head.add(next);
      cells += next.cells().size();
    }
    Layout layout = Layout.find(head, wanted);
    headAt = layout.firstData();
    if (headAt == head.size()) {
      throw new InvalidInputException(
          source
              + " has no rows of numbers"
              + (head.size() == HEAD_ROWS ? " in its first " + HEAD_ROWS + " lines" : ""));
    }
    head.subList(0, headAt).forEach(above -> preamble.add(above.cells()));
    hasHeader = !layout.header().isEmpty();
    names =
        hasHeader
            ? layout.header()
            : IntStream.rangeClosed(1, Layout.width(head)).mapToObj(Integer::toString).toList();
    return names;
  }

  private @Nullable Row read() {
    try {
      return rows.next();
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + source + ": " + AtomicFile.reason(e), e);
    }
  }

  @Override
  public boolean hasHeader() {
    return hasHeader;
  }

  @Override
  public void select(int[] columns) {
    for (Row ahead : head.subList(headAt, head.size())) {
      for (int i = 0; i < columns.length && !ahead.isComment(); i++) {
        numbers.learn(ahead.cell(columns[i]));
      }
    }
  }

  @Override
  public boolean next() {
    Row next;
    do {
      next = headAt < head.size() ? head.get(headAt++) : read();
      // Files that were joined end to end repeat their titles and headers.
    } while (next != null
        && (next.isComment() || (startsWithText(next) && preamble.contains(next.cells()))));
    if (next == null) {
      return false;
    }
    row = next;
    int size = row.cells().size();
    if ((size > names.size()
            && row.cells().subList(names.size(), size).stream().anyMatch(Cells::isValue))
        || (row.spaced() && size < names.size())) {
      throw new InvalidInputException(
          source
              + ", "
              + place()
              + " has "
              + size
              + " cells but the table has "
              + names.size()
              + " columns; check for a missing or stray separator, or an unquoted decimal comma");
    }
    return true;
  }

  private static boolean startsWithText(Row row) {
    return row.cell(0).isEmpty() || !Character.isDigit(row.cell(0).charAt(0));
  }

  @Override
  public double number(int column) {
    try {
      return numbers.parse(row.cell(column));
    } catch (NumberFormatException e) {
      throw invalid(column, e);
    }
  }

  @Override
  public double time(int column) {
    try {
      return clock.parse(row.cell(column));
    } catch (NumberFormatException e) {
      throw invalid(column, e);
    }
  }

  private InvalidInputException invalid(int column, NumberFormatException cause) {
    return new InvalidInputException(
        source
            + ", "
            + place()
            + ", column "
            + names.get(column)
            + ": "
            + Cells.quote(row.cell(column))
            + " "
            + cause.getMessage(),
        cause);
  }

  @Override
  public String text(int column) {
    return row.cell(column);
  }

  @Override
  public String rowName() {
    return "line";
  }

  @Override
  public long rowNumber() {
    return row.line();
  }
}
