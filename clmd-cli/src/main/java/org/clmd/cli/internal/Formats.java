package org.clmd.cli.internal;

import com.google.gson.FormattingStyle;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.Terminal;
import org.jspecify.annotations.Nullable;

/** Results as CSV and JSON, whose numbers read back exactly, and as short text. */
final class Formats {
  private Formats() {}

  static void csv(Terminal terminal, List<String> header, Stream<double[]> rows) {
    CsvWriter writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(terminal.out);
    // A spreadsheet would run such a name as a formula.
    writer.writeRecord(
        header.stream().map(name -> name.matches("(?s)[-+=@\t\r].*") ? "'" + name : name).toList());
    rows.forEach(row -> writer.writeRecord(Arrays.stream(row).mapToObj(Double::toString).toList()));
    try {
      writer.flush();
    } catch (IOException e) {
      throw new InvalidInputException("cannot write to standard output", e);
    }
  }

  static void json(Terminal terminal, JsonObject value) {
    terminal.out.println(
        new GsonBuilder()
            .serializeNulls()
            .setFormattingStyle(FormattingStyle.COMPACT.withSpaceAfterSeparators(true))
            .create()
            .toJson(value));
  }

  /** Converts numbers, arrays, lists and maps. */
  static JsonElement json(Object value) {
    return new Gson().toJsonTree(value);
  }

  /** Returns null for what JSON cannot hold. */
  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  static JsonElement pairs(List<Complex> values) {
    return json(values.stream().map(value -> List.of(value.re(), value.im())).toList());
  }

  static String brief(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(4)).doubleValue() + ""
        : "-";
  }

  static String brief(double[] values) {
    return Arrays.stream(values)
        .mapToObj(Formats::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  static String brief(List<Complex> values) {
    return values.stream()
        .map(
            v -> brief(v.re()) + (v.im() == 0 ? "" : (v.im() > 0 ? "+" : "") + brief(v.im()) + "i"))
        .collect(Collectors.joining(", "));
  }

  static double[] join(double[]... parts) {
    return Stream.of(parts).flatMapToDouble(Arrays::stream).toArray();
  }

  static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
