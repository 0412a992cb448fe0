package org.clmd.io.internal.array;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The results of Dymola and OpenModelica, which a version 4 MAT file holds as tables: {@code name}
 * lists the variables, and {@code dataInfo} gives each one's block (1 for constants, else 2) and
 * its column there, from 1, and negative if it is the opposite of that column.
 */
final class ModelicaResult {
  /** A matrix with a row for each variable or time, whichever way it is stored. */
  private record Grid(NumericArray array, boolean transposed) {
    int rows() {
      return array.length(transposed ? 1 : 0);
    }

    int columns() {
      return array.length(transposed ? 0 : 1);
    }

    double get(int row, int column) {
      return array.get(transposed ? row * columns() + column : column * rows() + row);
    }

    String text(int row) {
      StringBuilder text = new StringBuilder();
      for (int c = 0; c < columns() && get(row, c) != 0; c++) {
        text.append((char) get(row, c));
      }
      return text.toString().strip();
    }
  }

  private ModelicaResult() {}

  static Variables read(Map<String, NumericArray> texts, Variables tables) throws IOException {
    Grid kind = grid(texts.get("Aclass"), false);
    boolean transposed = kind.rows() > 3 && kind.text(3).equals("binTrans");
    // The oldest layout has one table, with a column for each name.
    boolean old = texts.containsKey("names");
    Grid names = grid(texts.get(old ? "names" : "name"), transposed);
    Grid signals = grid(tables.arrays.get(old ? "data" : "data_2"), transposed);
    Grid info = old ? null : grid(tables.arrays.get("dataInfo"), transposed);
    if (info != null && (info.rows() != names.rows() || info.columns() < 2)) {
      throw damaged();
    }
    Variables variables = new Variables();
    for (int v = 0; v < names.rows(); v++) {
      boolean constant = info != null && info.get(v, 0) == 1;
      Grid block = constant ? grid(tables.arrays.get("data_1"), transposed) : signals;
      double index = info == null ? v + 1 : info.get(v, 1);
      int column = (int) Math.abs(index) - 1;
      if (column < 0 || column >= block.columns()) {
        throw damaged();
      }
      variables.visit(names.text(v), 0);
      variables.arrays.put(
          names.text(v),
          new NumericArray(
              List.of(signals.rows()),
              () -> k -> Math.signum(index) * block.get(constant ? 0 : k, column)));
    }
    return variables;
  }

  private static Grid grid(@Nullable NumericArray array, boolean transposed) throws IOException {
    if (array == null) {
      throw damaged();
    }
    return new Grid(array, transposed);
  }

  private static IOException damaged() {
    return new IOException(
        "it is a Modelica file with no results, or damaged ones; simulate again");
  }
}
