package org.clmd.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.types.Matrix;

/**
 * A MAT file's arrays as columns. A vector keeps its name, and a matrix y gives y1, y2, ... along
 * its shorter side. The layout X (n × N × M), U (m × N × M), t (N × M or N) gives trajectory, t,
 * x1.., u1..
 */
final class MatTable implements Table {
  private static final int MAX_COLUMNS = 16_384;

  private record Column(String name, int length, IntToDoubleFunction values) {}

  private final String source;
  private final List<Column> columns = new ArrayList<>();
  private IntUnaryOperator skipPadding = k -> k;
  private int length;
  private int row = -1;

  MatTable(String source, MatVariables variables) throws IOException {
    this.source = source;
    Matrix x = variables.arrays.get("X");
    if (x != null && x.getNumDimensions() == 3) {
      addStacked(x, variables.arrays.get("U"), variables.arrays.get("t"));
    } else {
      variables.arrays.forEach(this::add);
    }
    if (columns.isEmpty()) {
      throw new IOException(
          "it has no real vector or matrix"
              + (variables.others > 0
                  ? "; structs, cells, tables and complex arrays are not read, so save the signals as variables, as with save('file.mat', '-struct', 's')"
                  : ""));
    }
  }

  private void add(String name, Matrix array) {
    boolean down = array.getNumRows() >= array.getNumCols();
    int count = Math.min(array.getNumRows(), array.getNumCols());
    int samples = Math.max(array.getNumRows(), array.getNumCols());
    for (int i = 0;
        i < count && samples > 1 && array.getNumDimensions() == 2 && columns.size() < MAX_COLUMNS;
        i++) {
      int signal = i;
      columns.add(
          new Column(
              count == 1 ? name : name + (i + 1),
              samples,
              k -> array.getDouble(down ? signal * samples + k : k * count + signal)));
    }
  }

  private void addStacked(Matrix x, @Nullable Matrix u, @Nullable Matrix t) throws IOException {
    int samples = x.getDimensions()[1];
    int total = samples * x.getDimensions()[2];
    boolean timesFit =
        t == null
            || t.getNumElements() == samples
            || (t.getNumElements() == total && t.getNumRows() == samples);
    boolean inputsFit =
        u == null
            || (u.getNumDimensions() == 3
                ? u.getNumCols() == samples && u.getNumElements() == u.getNumRows() * total
                : u.getNumRows() == samples && u.getNumElements() == total);
    if (!timesFit || !inputsFit || x.getNumRows() > MAX_COLUMNS) {
      throw new IOException(
          "X is n x N x M = "
              + Arrays.toString(x.getDimensions())
              + ", so U must be m x N x M, and t must be N x M or have N entries");
    }
    columns.add(new Column("trajectory", total, k -> Math.floorDiv(k, samples) + 1));
    if (t != null) {
      columns.add(new Column("t", total, k -> t.getDouble(k % t.getNumElements())));
    }
    addSignals("x", x, total);
    if (u != null) {
      addSignals("u", u, total);
    }
    // Short trajectories are padded with NaN up to their last row; that is not missing data.
    IntPredicate empty =
        k ->
            Double.isNaN(
                t != null && t.getNumElements() == total
                    ? t.getDouble(k)
                    : x.getDouble(k * x.getNumRows()));
    int[] ends =
        IntStream.range(0, total / samples)
            .map(
                run ->
                    IntStream.range(run * samples, (run + 1) * samples)
                        .filter(empty.negate())
                        .max()
                        .orElse(-1))
            .toArray();
    skipPadding =
        k ->
            IntStream.range(k, total).filter(i -> i <= ends[i / samples]).findFirst().orElse(total);
  }

  private void addSignals(String prefix, Matrix array, int total) {
    int count = array.getNumElements() / total;
    for (int i = 0; i < count; i++) {
      int signal = i;
      columns.add(new Column(prefix + (i + 1), total, k -> array.getDouble(k * count + signal)));
    }
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public List<String> open(Predicate<String> wanted) {
    return columns.stream().map(Column::name).toList();
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  @Override
  public void select(int[] selected) {
    for (int c : selected) {
      Column first = columns.get(selected[0]);
      length = first.length;
      if (columns.get(c).length != length) {
        throw new InvalidInputException(
            source
                + ": "
                + first.name
                + " has "
                + length
                + " samples but "
                + columns.get(c).name
                + " has "
                + columns.get(c).length
                + "; choose variables of one length");
      }
    }
  }

  @Override
  public boolean next() {
    row = skipPadding.applyAsInt(row + 1);
    return row < length;
  }

  @Override
  public double number(int column) {
    if (row >= columns.get(column).length) {
      throw new InvalidInputException(
          source + ": " + columns.get(column).name + " is shorter than the other variables");
    }
    double value = columns.get(column).values.applyAsDouble(row);
    if (Double.isInfinite(value)) {
      throw new InvalidInputException(
          source
              + ", "
              + place()
              + ": "
              + columns.get(column).name
              + " is not finite; make it NaN to drop the sample");
    }
    return value;
  }

  @Override
  public String text(int column) {
    return Double.toString(number(column)).replaceFirst("\\.0$", "");
  }

  @Override
  public String rowName() {
    return "sample";
  }

  @Override
  public long rowNumber() {
    return row + 1L;
  }
}
