package org.clmd.io.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text, in whatever encoding and with whatever separator its beginning shows. */
final class TextRows implements Rows {
  private static final int HEAD = 1 << 17;
  private static final int PROBED_ROWS = 60;
  private static final int MAX_CELL = 1 << 20;

  private final char separator;

  /** Whether each char is one byte, still to be decoded. */
  private final boolean bytes;

  private final Iterator<CsvRecord> records;

  TextRows(InputStream in, String start) throws IOException {
    Charset charset = charset(start);
    bytes = charset.equals(StandardCharsets.ISO_8859_1);
    if (start.startsWith("\357\273\277")) {
      in.skipNBytes(3);
    }
    Reader reader = new BufferedReader(new InputStreamReader(in, charset), HEAD);
    char[] buffer = new char[HEAD];
    reader.mark(HEAD);
    int size = 0;
    for (int got = 0; got >= 0 && size < HEAD; got = reader.read(buffer, size, HEAD - size)) {
      size += got;
    }
    reader.reset();
    String head = new String(buffer, 0, size);
    if (head.strip().indexOf(0) >= 0 && head.indexOf(0) < 256) {
      throw new IOException("it is not text, xlsx or a MAT file of version 5 to 7");
    }
    separator = separator(head);
    records = records(reader, separator);
  }

  private TextRows(String text, char separator) {
    this.separator = separator;
    bytes = false;
    records = records(new StringReader(text), separator);
  }

  private static Iterator<CsvRecord> records(Reader reader, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(true)
        .maxBufferSize(MAX_CELL)
        .ofCsvRecord(reader)
        .iterator();
  }

  /**
   * Byte encodings are all read as Latin-1, and the rare cell that is not ASCII is decoded by
   * itself.
   */
  private static Charset charset(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    }
    for (int parity = 0; parity < 2; parity++) {
      if (IntStream.iterate(parity, i -> i < start.length(), i -> i + 2)
              .filter(i -> start.charAt(i) == 0)
              .count()
          > 0.4 * start.length()) {
        return parity == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
      }
    }
    return StandardCharsets.ISO_8859_1;
  }

  /** Returns the separator under which the most characters read as values. A comma wins ties. */
  private static char separator(String head) {
    List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
    List<String> probed = lines.subList(Math.max(0, lines.size() - PROBED_ROWS), lines.size());
    char best = ',';
    long most = 0;
    for (char candidate : ",;\t| ".toCharArray()) {
      long score = probed.stream().mapToLong(line -> valueCharacters(line, candidate)).sum();
      if (score > most) {
        best = candidate;
        most = score;
      }
    }
    // One column under a plain header: its commas are decimal.
    boolean lone =
        best == ','
            && lines.size() > 1
            && !Cells.isValue(lines.get(0))
            && lines.get(0).matches("[^,;\t#%]+")
            && lines.stream().skip(1).allMatch(line -> Cells.isValue(line.strip()));
    return lone ? ';' : best;
  }

  private static long valueCharacters(String line, char separator) {
    try {
      Row row = new TextRows(line, separator).next();
      return row == null || (separator != ',' && row.cells().size() < 2)
          ? 0
          : row.cells().stream().filter(Cells::isValue).mapToInt(String::length).sum();
    } catch (IOException e) {
      return 0;
    }
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        List<String> cells = new ArrayList<>(record.getFieldCount());
        for (int i = 0; i < record.getFieldCount(); i++) {
          add(cells, record.getField(i), record.getStartingLineNumber());
        }
        if (separator == ' ') {
          rejoin(cells);
        }
        Row row = Row.of(record.getStartingLineNumber(), cells, separator == ' ');
        if (!row.cells().isEmpty()) {
          return row;
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw new IOException(
          e.getMessage()
              + ": a quote is not closed, or it has over 16,384 cells or a cell over 1 MB",
          e);
    }
  }

  /** A space also stands between a name and its unit, and between a date and its time. */
  private static void rejoin(List<String> cells) {
    for (int i = cells.size() - 1; i > 0; i--) {
      String before = cells.get(i - 1);
      String cell = cells.get(i);
      boolean unit =
          (cell.startsWith("[") || cell.startsWith("("))
              && Character.isLetter(before.isEmpty() ? ' ' : before.charAt(0));
      if (unit || (cell.indexOf(':') > 0 && Clock.isStamp(before + " " + cell))) {
        cells.set(i - 1, before + " " + cells.remove(i));
      }
    }
  }

  private void add(List<String> cells, String field, long line) throws IOException {
    if (isPlain(field)) {
      if (separator != ' ' || !field.isEmpty()) {
        cells.add(field);
      }
      return;
    }
    // A stray quote would swallow the rows after it without a trace.
    if (field
        .lines()
        .skip(1)
        .anyMatch(
            rest ->
                rest.indexOf(separator) >= 0
                    && valueCharacters(rest, separator) > rest.length() / 2)) {
      throw new IOException("the quote on line " + line + " is not closed");
    }
    String text = bytes ? decode(field) : field;
    if (separator == ' ') {
      Stream.of(text.split("\t", -1))
          .map(Cells::trim)
          .filter(cell -> !cell.isEmpty())
          .forEach(cells::add);
    } else {
      cells.add(Cells.trim(text));
    }
  }

  private static boolean isPlain(String field) {
    for (int i = 0; i < field.length(); i++) {
      char c = field.charAt(i);
      if (c < '#' || c > '~' || c == '\'') {
        return false;
      }
    }
    return true;
  }

  private static String decode(String field) {
    byte[] raw = field.getBytes(StandardCharsets.ISO_8859_1);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(raw)).toString();
    } catch (CharacterCodingException e) {
      return new String(raw, Charset.forName("windows-1252"));
    }
  }
}
