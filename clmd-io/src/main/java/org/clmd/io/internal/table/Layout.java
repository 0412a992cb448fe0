package org.clmd.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.clmd.io.internal.table.Rows.Row;

/**
 * Where a table's data begin, below any titles, comments, names and units.
 *
 * @param header the column names, or none
 * @param firstData the index of the first data row, or the number of rows if there is none
 */
record Layout(List<String> header, int firstData) {
  private static final int PROBED_ROWS = 40;

  static Layout find(List<Row> head, Predicate<String> wanted) {
    int[] numeric = numericColumns(head);
    if (numeric.length == 0) {
      return new Layout(List.of(), head.size());
    }
    int firstData = 0;
    while (firstData < head.size() && !isData(head.get(firstData), numeric)) {
      firstData++;
    }
    // Names are what match the wanted ones best; failing that, the top of the last block of full
    // rows.
    boolean rowNames =
        firstData > 0 && hasRowNames(head.get(firstData - 1), head.subList(firstData, head.size()));
    int best = -1;
    long most = 0;
    for (int i = firstData - 1; i >= 0; i--) {
      List<String> names = names(head.get(i));
      // In a long table, the data themselves hold the wanted names.
      boolean isRow =
          i > 0 && Cells.isValue(head.get(i).cell(numeric[0])) && !head.get(i).isComment();
      long matches = isRow ? 0 : names.stream().filter(wanted).count();
      boolean full =
          names.size() + (rowNames ? 1 : 0) > numeric[numeric.length - 1]
              && names.stream().filter(name -> !name.isEmpty()).count()
                  >= Math.max(1, numeric.length - 1);
      boolean above =
          most == 0
              && matches == 0
              && (best < 0
                  ? !head.get(i).isComment() || names.size() == width(head)
                  : best == i + 1
                      && !head.get(i).isComment()
                      && names.size() <= names(head.get(best)).size());
      if ((matches > most && (full || best < 0)) || (full && above)) {
        best = i;
        most = matches;
      }
    }
    // A row just above the data that holds numbers where they belong is data with faults, not
    // units.
    while (firstData - 1 > best && isSparseData(head.get(firstData - 1), numeric, best >= 0)) {
      firstData--;
    }
    List<String> header = best < 0 ? new ArrayList<>() : names(head.get(best));
    if (best >= 0 && hasRowNames(head.get(best), head.subList(firstData, head.size()))) {
      header.add(0, "");
    }
    return new Layout(header, firstData);
  }

  /**
   * Returns whether each row begins with a name of its own that has no header cell, as R writes.
   */
  private static boolean hasRowNames(Row header, List<Row> below) {
    int width = names(header).size() + 1;
    List<Row> rows = below.stream().filter(row -> !row.isComment()).limit(PROBED_ROWS).toList();
    return rows.size() > 1
        && rows.stream().allMatch(row -> row.cells().size() == width)
        && rows.stream().anyMatch(row -> Cells.isValue(row.cell(width - 1)))
        && rows.stream().map(row -> row.cell(0)).filter(Layout::isRowName).distinct().count()
            == rows.size();
  }

  private static boolean isRowName(String cell) {
    return !Cells.isValue(cell) || cell.matches("[1-9]\\d*");
  }

  /** Returns the most cells in any of the last rows. */
  static int width(List<Row> head) {
    return tail(head).stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  private static List<Row> tail(List<Row> head) {
    List<Row> rows =
        head.stream()
            .filter(row -> !row.isComment() && row.cells().stream().anyMatch(Cells::isValue))
            .toList();
    return rows.subList(Math.max(rows.size() / 2, rows.size() - PROBED_ROWS), rows.size());
  }

  private static int[] numericColumns(List<Row> head) {
    List<Row> tail = tail(head);
    return IntStream.range(0, width(head))
        .filter(
            c -> 2 * tail.stream().filter(row -> Cells.isValue(row.cell(c))).count() > tail.size())
        .toArray();
  }

  private static long values(Row row, int[] numeric) {
    return row.isComment()
        ? 0
        : Arrays.stream(numeric).filter(c -> Cells.isValue(row.cell(c))).count();
  }

  private static boolean isData(Row row, int[] numeric) {
    return values(row, numeric) == numeric.length;
  }

  private static boolean isSparseData(Row row, int[] numeric, boolean belowHeader) {
    boolean textless =
        Arrays.stream(numeric)
            .allMatch(c -> Cells.isValue(row.cell(c)) || Cells.isMissing(row.cell(c)));
    long values = values(row, numeric);
    return row.isComment()
        || (textless && (belowHeader || values > 0))
        || (belowHeader && 2 * values >= numeric.length);
  }

  /** Returns a row's cells without a comment's mark, which NumPy and others put before a header. */
  private static List<String> names(Row row) {
    List<String> names = new ArrayList<>(row.cells());
    if (row.isComment()) {
      names.set(0, Cells.trim(names.get(0).replaceFirst("^[#%/]+", "")));
      if (names.get(0).isEmpty() && names.size() > 1 && row.spaced()) {
        names.remove(0);
      }
    }
    return names;
  }
}
