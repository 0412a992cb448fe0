package org.clmd.io.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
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
public final class CellTable implements Table {
  /** The most rows above the data, or below them. */
  private static final int MAX_MARGIN = 1000;

  /** The header and the decimal mark are found within this many rows, or this many cells. */
  private static final int HEAD_ROWS = MAX_MARGIN + 100;

  private static final int HEAD_CELLS = 1_000_000;

  /** The bytes that a cell takes while it waits as text. */
  private static final int CELL_BYTES = 40;

  private final String source;
  private final Rows rows;
  private final Dialect dialect;
  private final Numbers numbers;
  private final Clock clock;

  /** Rows that were read but not yet handed on. */
  private final Deque<Row> ahead = new ArrayDeque<>();

  private final Set<List<String>> preamble = new HashSet<>();
  private List<String> names = List.of();
  private int[] selected = {};
  private Row row = new Row(0, List.of(), false);

  private CellTable(String source, Rows rows, Dialect dialect) {
    this.source = source;
    this.rows = rows;
    this.dialect = dialect;
    numbers = new Numbers(dialect.decimal());
    clock = new Clock(numbers, true);
    clock.prefer(dialect.dates());
  }

  /** Opens text whose first bytes are given as Latin-1. */
  public static Table ofText(String source, InputStream in, String start, Dialect dialect)
      throws IOException {
    return new CellTable(source, TextRows.of(Text.open(in, start)), dialect);
  }

  public static Table ofWorkbook(String source, Map<String, byte[]> parts, Dialect dialect)
      throws IOException {
    return new CellTable(source, new SheetRows(parts), dialect);
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public Columns open(Predicate<String> wanted) {
    List<Row> head = new ArrayList<>();
    int cells = 0;
    for (Row next = read();
        next != null;
        next = head.size() < HEAD_ROWS && cells < HEAD_CELLS ? read() : null) {
      head.add(next);
      cells += next.cells().size();
    }
    Layout layout = Layout.find(head, wanted);
    String limit =
        "a table must begin within the first "
            + MAX_MARGIN
            + " rows, so cut off what stands above it";
    if (layout.firstData() == head.size()) {
      throw new InvalidInputException(
          source
              + " has no rows of numbers"
              + (head.size() == HEAD_ROWS ? " near its start; " + limit : ""));
    }
    head.subList(0, layout.firstData()).forEach(above -> preamble.add(above.cells()));
    ahead.addAll(head.subList(layout.firstData(), head.size()));
    boolean hasHeader = !layout.header().isEmpty();
    names =
        hasHeader
            ? layout.header()
            : IntStream.rangeClosed(1, Layout.width(head)).mapToObj(Integer::toString).toList();
    // Settings such as "gain, 3" pass for a table, and the real one may lie beyond them.
    boolean settings =
        head.size() == HEAD_ROWS && content(0) == Content.TEXT && names.stream().noneMatch(wanted);
    int[] ownTimes = ownTimes(names);
    return new Columns(source, names, hasHeader, names, c -> ownTimes[c], settings ? limit : "");
  }

  /** Where a time column's name repeats, each serves the columns up to the next. */
  private static int[] ownTimes(List<String> names) {
    boolean repeats = TimeColumn.isLikely(names.get(0)) && names.lastIndexOf(names.get(0)) > 0;
    int[] times = new int[names.size()];
    for (int c = 0; c < times.length; c++) {
      times[c] = !repeats ? -1 : names.get(c).equals(names.get(0)) ? c : times[c - 1];
    }
    return times;
  }

  private @Nullable Row read() {
    try {
      return rows.next();
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + source + ": " + AtomicFile.reason(e), e);
    }
  }

  @Override
  public Content content(int column) {
    List<String> cells =
        ahead.stream()
            .filter(each -> !each.isComment())
            .map(each -> each.cell(column))
            .filter(cell -> !Cells.isMissing(cell))
            .limit(25)
            .toList();
    if (2 * cells.stream().filter(Clock::isStamp).count() > cells.size()) {
      return Content.STAMPS;
    }
    return 2 * cells.stream().filter(CellTable::isText).count() > cells.size()
        ? Content.TEXT
        : Content.NUMBERS;
  }

  private static boolean isText(String cell) {
    return !Cells.isValue(cell) && !Cells.isMissing(cell) && !cell.matches("(?i)true|false");
  }

  @Override
  public void select(int[] columns) {
    selected = columns.clone();
    for (Row each : ahead) {
      for (int i = 0; i < columns.length && !each.isComment(); i++) {
        numbers.learn(each.cell(columns[i]));
      }
    }
    // A workbook's numbers have points, whatever the file that a model was fitted to had.
    numbers.prefer(rows instanceof SheetRows ? 0 : dialect.rememberedDecimal());
  }

  @Override
  public boolean next() {
    Row next;
    do {
      next = ahead.isEmpty() ? read() : ahead.poll();
    } while (next != null && isAside(next));
    if (next == null) {
      return false;
    }
    row = next;
    if (isProse(row) && endsHere()) {
      dialect.warnings().accept(source + ": passed over a footer, from " + place() + " on");
      return false;
    }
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

  /** Files that were joined end to end repeat their titles and headers. */
  private boolean isAside(Row candidate) {
    return candidate.isComment()
        || (!startsWithDigit(candidate.cell(0)) && preamble.contains(candidate.cells()));
  }

  private static boolean startsWithDigit(String cell) {
    return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
  }

  /** Returns whether a row has words for its time, or is a sentence that begins with a number. */
  private boolean isProse(Row candidate) {
    boolean words = false;
    for (int i = 0; i < selected.length; i++) {
      String cell = candidate.cell(selected[i]);
      boolean plain =
          !cell.isEmpty()
              && Character.isDigit(cell.charAt(cell.length() - 1))
              && !Character.isLetter(cell.charAt(0));
      if (plain && i > 0) {
        return false;
      }
      if (!plain && isText(cell)) {
        words = true;
        if (i == 0) {
          return true;
        }
      }
    }
    return words && (candidate.spaced() || candidate.cells().size() < names.size());
  }

  /** Returns whether no data follow, and if so drops what does. */
  private boolean endsHere() {
    for (Row next = ahead.size() > MAX_MARGIN ? null : read();
        next != null;
        next = ahead.size() > MAX_MARGIN ? null : read()) {
      ahead.add(next);
    }
    if (ahead.size() > MAX_MARGIN || ahead.stream().anyMatch(this::isData)) {
      return false;
    }
    ahead.clear();
    return true;
  }

  private boolean isData(Row candidate) {
    return !isAside(candidate) && !isProse(candidate) && Cells.isValue(candidate.cell(selected[0]));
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
      try {
        return clock.parse(row.cell(column));
      } catch (Clock.Doubt doubt) {
        settleDates(column);
        return clock.parse(row.cell(column));
      }
    } catch (NumberFormatException e) {
      throw invalid(column, e);
    }
  }

  /** Reads on, as far as memory allows, for a date that has one reading. */
  private void settleDates(int column) {
    boolean settled = ahead.stream().anyMatch(each -> clock.learn(each.cell(column)));
    for (long room = Memory.limit() / CELL_BYTES; !settled && room > 0; ) {
      Row next = read();
      if (next == null) {
        break;
      }
      ahead.add(next);
      room -= next.cells().size();
      settled = clock.learn(next.cell(column));
    }
    clock.prefer(dialect.rememberedDates());
  }

  @Override
  public Clock clock() {
    return clock;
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
  public long rowNumber() {
    return row.line();
  }

  @Override
  public LongFunction<String> places() {
    return line -> "line " + line;
  }
}
