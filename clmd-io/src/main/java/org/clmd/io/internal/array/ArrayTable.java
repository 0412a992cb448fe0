package org.clmd.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.Clock;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Dialect;
import org.clmd.io.internal.table.Numbers;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.TimeColumn;

/**
 * A file's arrays as columns. A vector keeps its path, and a matrix y gives y1, y2, ... along its
 * shorter side. A column also answers to the end of its path, or to the label that Simulink or
 * dSPACE put beside it, and its time is the nearest vector of its length that is called so.
 */
public final class ArrayTable implements Table {
  /** The most columns of one matrix, and of a file. */
  static final int MAX_WIDTH = 16_384;

  private static final int MAX_COLUMNS = 200_000;
  private static final int MAX_SKIPPED = 10;

  /** The end of the path of a dSPACE capture's time. */
  private static final Pattern RASTER = Pattern.compile("(^|\\.)X(\\(\\d+\\))?\\.Data$");

  private record Scope(String path, int length) {}

  private final String source;
  private final Variables variables;
  private final List<Column> columns = new ArrayList<>();
  private final Clock clock = new Clock(new Numbers('.'), true);

  /** The time columns, by the struct that they serve, and those of dSPACE by their paths too. */
  private final Map<Scope, Integer> times = new HashMap<>();

  private final String remark;
  private int length;
  private boolean ragged;
  private int row = -1;

  public ArrayTable(String source, Variables variables, Dialect dialect) throws IOException {
    this.source = source;
    this.variables = variables;
    NumericArray x = variables.arrays.get("X");
    if (x != null && x.shape.size() == 3) {
      columns.addAll(StackedRuns.columns(x, variables.arrays.get("U"), variables.arrays.get("t")));
    } else {
      for (Map.Entry<String, NumericArray> entry : variables.arrays.entrySet()) {
        add(entry.getKey(), entry.getValue());
      }
    }
    remark = remark(variables.skipped);
    if (columns.isEmpty()) {
      throw new IOException(
          "it has no real vector or matrix" + (remark.isEmpty() ? "" : "; " + remark));
    }
    if (!remark.isEmpty()) {
      dialect.warnings().accept(source + ": " + remark);
    }
  }

  private static String remark(List<String> skipped) {
    return skipped.isEmpty()
        ? ""
        : "skipped "
            + skipped.stream()
                .limit(MAX_SKIPPED)
                .map(Cells::quote)
                .collect(Collectors.joining(", "))
            + (skipped.size() > MAX_SKIPPED
                ? " and " + (skipped.size() - MAX_SKIPPED) + " more"
                : "")
            + "; to use such data, save them as real vectors or matrices, as with t = ts.Time; y = ts.Data";
  }

  private void add(String path, NumericArray array) throws IOException {
    // Simulink logs a vector as n × 1 × N.
    List<Integer> shape = array.shape.stream().filter(size -> size != 1).toList();
    if (shape.isEmpty() || shape.contains(0)) {
      return;
    }
    int samples = shape.stream().reduce(0, Math::max);
    int count = array.size() / samples;
    if (shape.size() > 2 || count > MAX_WIDTH) {
      variables.skip(path.isEmpty() ? "the array" : path, "of shape " + array.shape);
      return;
    }
    if (columns.size() + count > MAX_COLUMNS) {
      throw new IOException("it has more than 200,000 columns; save just the signals");
    }
    boolean down = shape.get(0) == samples;
    for (int i = 0; i < count; i++) {
      int signal = i;
      String suffix = count == 1 && !path.isEmpty() ? "" : Integer.toString(i + 1);
      columns.add(
          new Column(
              path,
              suffix,
              samples,
              k -> array.get(down ? signal * samples + k : k * count + signal)));
    }
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public Columns open(Predicate<String> wanted) {
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      if (RASTER.matcher(column.name()).find()) {
        times.put(new Scope(column.path(), column.length()), c);
        times.putIfAbsent(new Scope(parent(parent(column.path())), column.length()), c);
      } else if (TimeColumn.isLikely(leaf(column.name()))) {
        times.merge(new Scope(parent(column.path()), column.length()), c, this::plainer);
      }
    }
    return new Columns(
        source,
        columns.stream().map(Column::name).toList(),
        !columns.get(0).path().isEmpty(),
        columns.stream().map(this::shortName).toList(),
        this::ownTime,
        remark);
  }

  /** Of two times, t comes before time, and both before T, which may be a temperature. */
  private int plainer(int a, int b) {
    List<String> order = List.of("Time", "time", "t");
    return order.indexOf(leaf(columns.get(b).path())) > order.indexOf(leaf(columns.get(a).path()))
        ? b
        : a;
  }

  private static String parent(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('.')));
  }

  private static String leaf(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private String shortName(Column column) {
    String leaf = leaf(column.path());
    String field = leaf.equals("values") ? ".label" : leaf.equals("Data") ? ".Name" : "";
    String label =
        field.isEmpty()
            ? ""
            : variables.texts.getOrDefault(parent(column.path()) + field, "").strip();
    return (label.isEmpty() ? leaf : label) + column.suffix();
  }

  private int ownTime(int c) {
    Column column = columns.get(c);
    String scope = parent(column.path());
    NumericArray raster = variables.arrays.get(scope + ".XIndex");
    if (raster != null && raster.size() == 1) {
      Integer time =
          times.get(
              new Scope(parent(scope) + ".X(" + (int) raster.get(0) + ").Data", column.length()));
      if (time != null) {
        return time;
      }
    }
    while (!scope.isEmpty() && !times.containsKey(new Scope(scope, column.length()))) {
      scope = parent(scope);
    }
    return times.getOrDefault(new Scope(scope, column.length()), -1);
  }

  @Override
  public void select(int[] selected) {
    for (int c : selected) {
      Column first = columns.get(selected[0]);
      length = first.length();
      if (columns.get(c).length() != length) {
        throw new InvalidInputException(
            source
                + ": "
                + first.name()
                + " has "
                + length
                + " samples but "
                + columns.get(c).name()
                + " has "
                + columns.get(c).length()
                + "; choose variables of one length");
      }
    }
  }

  @Override
  public void selectRagged(int[] selected) {
    ragged = true;
    length = Arrays.stream(selected).map(c -> columns.get(c).length()).max().orElse(0);
  }

  @Override
  public boolean next() {
    return ++row < length;
  }

  @Override
  public double number(int c) {
    Column column = columns.get(c);
    if (row >= column.length()) {
      if (ragged) {
        return Double.NaN;
      }
      throw new InvalidInputException(
          source + ": " + column.name() + " is shorter than the other variables");
    }
    double value = column.values().applyAsDouble(row);
    if (Double.isInfinite(value)) {
      throw new InvalidInputException(
          source
              + ", "
              + place()
              + ": "
              + column.name()
              + " is not finite; make it NaN to drop the sample");
    }
    return value;
  }

  @Override
  public double time(int column) {
    return clock.count(number(column));
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public String text(int column) {
    double value = number(column);
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  @Override
  public long rowNumber() {
    return row + 1L;
  }

  @Override
  public LongFunction<String> places() {
    return sample -> "sample " + sample;
  }
}
