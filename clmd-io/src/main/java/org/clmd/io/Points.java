package org.clmd.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;

/** Reads named columns as points, with no time. */
final class Points {
  private Points() {}

  static double[][] read(DataFile file, List<String> names, ReadSettings settings) {
    Set<String> wanted = names.stream().map(Columns::bare).collect(Collectors.toSet());
    try (Source source =
        file.open(settings.dialect(), name -> wanted.contains(Columns.bare(name)))) {
      Table table = source.table();
      int[] values = columns(source, names);
      table.select(values);
      List<double[]> points = new ArrayList<>();
      for (RowRange rows = new RowRange(table, settings); rows.next(); ) {
        double[] point = Arrays.stream(values).mapToDouble(table::number).toArray();
        if (Arrays.stream(point).anyMatch(Double::isNaN)) {
          throw new InvalidInputException(
              table.source()
                  + ", "
                  + table.place()
                  + " has an empty or NaN cell; give a value for each of "
                  + names);
        }
        points.add(point);
        if (rows.isCheckDue()) {
          TableReader.requireHeap(
              table, (double) TableReader.PER_VALUE * (values.length + 1) * points.size());
        }
      }
      return points.toArray(double[][]::new);
    }
  }

  private static int[] columns(Source source, List<String> names) {
    Columns columns = source.columns();
    if (!columns.hasHeader() && columns.names().size() != names.size()) {
      throw new InvalidInputException(
          source.table().source()
              + " has no header and "
              + columns.names().size()
              + " columns; give just "
              + names
              + ", or add a header");
    }
    return IntStream.range(0, names.size())
        .map(i -> columns.hasHeader() ? columns.require(names.get(i)) : i)
        .toArray();
  }
}
