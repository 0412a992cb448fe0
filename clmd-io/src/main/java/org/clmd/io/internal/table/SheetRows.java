package org.clmd.io.internal.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The one sheet of an xlsx workbook that holds a table of numbers. */
final class SheetRows implements Rows {
  private static final String STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships";
  private static final String TRANSITIONAL =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final int MAX_COLUMNS = 16_384;
  private static final int PROBED_ROWS = 200;

  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<Integer, Boolean> timeFormats = new HashMap<>();

  /** The workbook is in memory, so there is nothing to close. */
  SheetRows(Map<String, byte[]> parts) throws IOException {
    try {
      List<Sheet> sheets =
          new ReadableWorkbook(
                  new ByteArrayInputStream(repack(parts)), new ReadingOptions(true, true))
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
   * Packs the parts in the one dialect that the library knows: without the name space of Strict
   * workbooks, and with ISO dates as text.
   */
  private static byte[] repack(Map<String, byte[]> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (Map.Entry<String, byte[]> part : parts.entrySet()) {
        String xml = new String(part.getValue(), StandardCharsets.ISO_8859_1);
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(
            xml.replace(STRICT, TRANSITIONAL)
                .replace(" t=\"d\"", " t=\"str\"")
                .replace(" t='d'", " t='str'")
                .getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return bytes.toByteArray();
  }

  private static IOException damaged(RuntimeException e) {
    return new IOException("it is not a sound xlsx workbook; save it again", e);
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
    Integer format = cell.getDataFormatId();
    boolean time =
        format != null
            && timeFormats.computeIfAbsent(
                format, id -> SheetTimes.isTime(id, cell.getDataFormatString()));
    return time ? SheetTimes.stamp(number) : number.toString();
  }
}
