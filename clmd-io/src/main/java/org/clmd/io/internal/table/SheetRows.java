package org.clmd.io.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The one sheet of an xlsx workbook that holds a table of numbers. */
final class SheetRows implements Rows {
  private static final Pattern NOT_A_CODE =
      Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^]hms]*]|\\[[^]]{3,}]");
  private static final Pattern DATE_CODE = Pattern.compile("[ydhs]", Pattern.CASE_INSENSITIVE);
  private static final int MAX_COLUMNS = 16_384;
  private static final int PROBED_ROWS = 200;

  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  /** The workbook is in memory, so there is nothing to close. */
  SheetRows(byte[] bytes) throws IOException {
    try {
      requireSmall(bytes);
      List<Sheet> sheets =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))
              .getSheets()
              .toList();
      List<Sheet> tables = new ArrayList<>();
      for (Sheet sheet : sheets) {
        if (sheet
                .openStream()
                .limit(PROBED_ROWS)
                .filter(
                    row ->
                        row.stream()
                                .filter(cell -> cell != null && Cells.isValue(text(cell)))
                                .count()
                            > 1)
                .count()
            > 1) {
          tables.add(sheet);
        }
      }
      if (tables.size() > 1) {
        throw new IOException(
            "its sheets "
                + tables.stream().map(Sheet::getName).toList()
                + " all hold tables; save each as a file of its own");
      }
      rows = (tables.isEmpty() ? sheets : tables).get(0).openStream().iterator();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  /**
   * Unpacks every part once without keeping it, because the sizes that a zip file states may lie.
   */
  private static void requireSmall(byte[] bytes) throws IOException {
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        CRC32 checksum = new CRC32();
        try (InputStream in = zip.getInputStream(entry)) {
          for (int got = in.read(buffer); got >= 0; got = in.read(buffer)) {
            checksum.update(buffer, 0, got);
            total += got;
            if (total > Tables.memoryLimit()) {
              throw Tables.tooLarge();
            }
          }
        }
        if (checksum.getValue() != entry.getCrc()) {
          throw new IOException("its part " + entry.getName() + " is damaged");
        }
      }
    }
  }

  private static IOException damaged(RuntimeException e) {
    return new IOException(
        "it is not a sound xlsx workbook; unpack it if it is a zip file, or save it again", e);
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      while (rows.hasNext()) {
        var cells = rows.next();
        Row row =
            Row.of(
                cells.getRowNum(),
                cells.stream()
                    .limit(MAX_COLUMNS)
                    .map(cell -> cell == null ? "" : text(cell))
                    .toList(),
                false);
        if (!row.cells().isEmpty()) {
          return row;
        }
      }
      return null;
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  private String text(Cell cell) {
    if (cell.getType() == CellType.ERROR) {
      return "#N/A";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return Cells.trim(cell.getText());
    }
    String format = cell.getDataFormatString();
    if (format != null
        && dateFormats.computeIfAbsent(
            format, code -> DATE_CODE.matcher(NOT_A_CODE.matcher(code).replaceAll("")).find())) {
      // A date is a count of days, which a spreadsheet keeps to the millisecond.
      return Instant.parse("1899-12-30T00:00:00Z")
          .plus(Math.round(number.doubleValue() * 86_400_000), ChronoUnit.MILLIS)
          .toString();
    }
    return number.toString();
  }
}
