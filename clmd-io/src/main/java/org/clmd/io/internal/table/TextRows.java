package org.clmd.io.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text, with whatever separator its beginning shows. */
final class TextRows implements Rows {
  private static final int MAX_CELL = 1 << 20;

  private final char separator;
  private final UnaryOperator<String> decoder;
  private final Iterator<CsvRecord> records;

  private TextRows(Reader reader, char separator, UnaryOperator<String> decoder) {
    this.separator = separator;
    this.decoder = decoder;
    records = records(reader, separator);
  }

  /** Returns the rows of any kind of text. */
  static Rows of(Text text) {
    String first = text.lines().isEmpty() ? "" : text.lines().get(0);
    if (first.startsWith(LabViewRows.TITLE)) {
      return new LabViewRows(
          new TextRows(text.reader(), first.contains(",") ? ',' : '\t', text::decode));
    }
    return PairRows.suits(text)
        ? new PairRows(text)
        : new TextRows(text.reader(), separator(text), text::decode);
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

  /** Returns the separator under which the most characters read as values. A comma wins ties. */
  private static char separator(Text text) {
    List<String> lines = text.lines();
    List<String> probed = text.probed();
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
      Row row = new TextRows(new StringReader(line), separator, UnaryOperator.identity()).next();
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
      boolean stamp =
          cell.indexOf(':') > 0 || cell.equalsIgnoreCase("AM") || cell.equalsIgnoreCase("PM");
      if (unit || (stamp && Clock.isStamp(before + " " + cell))) {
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
    String text = decoder.apply(field);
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
}
