package org.clmd.io.internal.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A LabVIEW measurement file (.lvm), as a header and rows. The headers of its segments are taken
 * out, and where it has no time column, one is made from each segment's X0 and Delta_X.
 */
final class LabViewRows implements Rows {
  static final String TITLE = "LabVIEW Measurement";

  private static final String TIME = "X_Value";
  private static final Set<String> OPENINGS =
      Set.of(TITLE, "Channels", "Notes", "Test_Name", "***Start_Special***");

  private final Rows rows;
  private boolean inHeader = true;
  private boolean timeless;
  private boolean decimalComma;
  private List<String> names = List.of();
  private List<BigDecimal> starts = List.of();
  private List<BigDecimal> steps = List.of();

  /** Whether channels differ in their times, so that each gets a time column. */
  private boolean ownTimes;

  private long sample;

  LabViewRows(Rows rows) {
    this.rows = rows;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      String key = row.cell(0);
      if (key.equals(TIME)) {
        inHeader = false;
        if (names.isEmpty()) {
          names = row.cells();
          ownTimes = timeless && (Set.copyOf(steps).size() > 1 || Set.copyOf(starts).size() > 1);
          return ownTimes ? withTimes(row, true) : row;
        }
        if (!names.equals(row.cells())) {
          throw new IOException(
              "the segment at line "
                  + row.line()
                  + " has other channels than the first; split the file there");
        }
      } else if (inHeader || OPENINGS.contains(key)) {
        inHeader = !key.equals("***End_Special***") || names.isEmpty();
        note(row);
      } else {
        return timeless && !steps.isEmpty() ? withTimes(row, false) : row;
      }
    }
    return null;
  }

  private void note(Row row) throws IOException {
    switch (row.cell(0)) {
      case "X_Columns" -> timeless = row.cell(1).equals("No");
      case "Decimal_Separator" -> decimalComma = row.cell(1).equals(",");
      case "Delta_X" -> steps = numbers(row);
      case "X0" -> {
        starts = numbers(row);
        sample = 0;
      }
      default -> {}
    }
  }

  private List<BigDecimal> numbers(Row row) throws IOException {
    List<BigDecimal> numbers = new ArrayList<>();
    for (int c = 1; c < row.cells().size() && timeless; c++) {
      String cell = row.cell(c).replace(',', '.');
      if (!cell.matches("[-+]?\\d{1,30}(\\.\\d{0,30})?([eE][-+]?\\d{1,2})?")) {
        throw new IOException("line " + row.line() + ": " + Cells.quote(cell) + " is not a number");
      }
      decimalComma |= row.cell(c).contains(",");
      numbers.add(new BigDecimal(cell).stripTrailingZeros());
    }
    return numbers;
  }

  private Row withTimes(Row row, boolean header) {
    List<String> cells = new ArrayList<>();
    for (int c = 1; c < row.cells().size(); c++) {
      if (c == 1 || (ownTimes && c <= steps.size())) {
        cells.add(header ? TIME : time(c - 1));
      }
      cells.add(row.cell(c));
    }
    sample += header ? 0 : 1;
    return new Row(row.line(), cells, false);
  }

  private String time(int channel) {
    BigDecimal start = channel < starts.size() ? starts.get(channel) : BigDecimal.ZERO;
    BigDecimal time =
        start.add(steps.get(channel).multiply(BigDecimal.valueOf(sample)), MathContext.DECIMAL128);
    // Three decimals could be taken for thousands.
    return time.setScale(Math.max(4, time.scale()))
        .toPlainString()
        .replace('.', decimalComma ? ',' : '.');
  }
}
