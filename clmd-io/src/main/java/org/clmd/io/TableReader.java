package org.clmd.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.door.Require;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** One reading of tables into trajectories or points. */
final class TableReader {
  /** The heap needed for each value read, and for each trajectory, in doubles. */
  private static final int PER_VALUE = 5;

  private static final int PER_RUN = 100;
  private static final int ROWS_PER_CHECK = 1 << 12;

  private final ReadSettings settings;
  private final boolean severalFiles;
  private final List<Trajectory> runs = new ArrayList<>();
  private @Nullable Signals signals;
  private String firstSource = "";
  private long rowsRead;

  TableReader(ReadSettings settings, boolean severalFiles) {
    this.settings = settings;
    this.severalFiles = severalFiles;
  }

  void addRuns(Table table, boolean needsStates) {
    Columns columns = open(table, settings.columns.wanted());
    ColumnChoice.Plan plan = settings.columns.plan(columns, needsStates);
    adopt(table, plan, columns);
    TableRuns gathered = new TableRuns(table, columns, plan, settings, severalFiles);
    long rows = eachRow(table, 1 + plan.values().size(), gathered::groupCount, gathered::addRow);
    runs.addAll(gathered.finish(rows));
  }

  private static Columns open(Table table, Predicate<String> wanted) {
    List<String> names = table.open(wanted);
    return new Columns(table.source(), names, table.hasHeader());
  }

  private void adopt(Table table, ColumnChoice.Plan plan, Columns columns) {
    Signals own = plan.signals();
    if (signals == null) {
      signals = own.withHold(settings.hold);
      firstSource = table.source();
      int used = plan.values().size() + (plan.time() < 0 ? 0 : 1) + (plan.group() < 0 ? 0 : 1);
      if (own.inputCount() == 0
          && settings.columns.inputs == null
          && settings.columns.model == null
          && columns.names().size() > used) {
        settings.warnings.accept(
            table.source()
                + " has no input columns u1, u2, ..., so the plant gets no input; name them with --input");
      }
    } else if (!signals.states().equals(own.states()) || !signals.inputs().equals(own.inputs())) {
      throw new InvalidInputException(
          table.source()
              + " has "
              + own
              + " but "
              + firstSource
              + " has "
              + signals
              + "; choose common columns with --state and --input");
    }
  }

  void addPoints(Table table, List<String> names, List<double[]> points) {
    Set<String> wanted = names.stream().map(Columns::bare).collect(Collectors.toSet());
    Columns columns = open(table, name -> wanted.contains(Columns.bare(name)));
    if (!columns.hasHeader() && columns.names().size() != names.size()) {
      throw new InvalidInputException(
          table.source()
              + " has no header and "
              + columns.names().size()
              + " columns; give just "
              + names
              + ", or add a header");
    }
    int[] values =
        IntStream.range(0, names.size())
            .map(i -> columns.hasHeader() ? columns.require(names.get(i)) : i)
            .toArray();
    table.select(values);
    eachRow(
        table,
        values.length + 1,
        () -> 0,
        () -> {
          double[] point = Arrays.stream(values).mapToDouble(table::number).toArray();
          if (!Arrays.stream(point).allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                table.source()
                    + ", "
                    + table.place()
                    + " has an empty or NaN cell; give a value for each of "
                    + names);
          }
          points.add(point);
        });
  }

  /** Visits the rows in range, and returns their number. */
  private long eachRow(Table table, int width, IntSupplier groups, Runnable visitor) {
    long index = 0;
    for (; index < settings.to && table.next(); index++) {
      if (index >= settings.from) {
        visitor.run();
        if (++rowsRead % ROWS_PER_CHECK == 0) {
          Require.heap(
              (double) PER_VALUE * width * rowsRead
                  + (double) PER_RUN * (runs.size() + groups.getAsInt()),
              "reading " + table.source() + " beyond " + table.place(),
              "read a part with --rows");
          Execution.serial().report(0);
        }
      }
    }
    if (index <= settings.from || (settings.to != Long.MAX_VALUE && index < settings.to)) {
      throw new InvalidInputException(
          table.source()
              + " has "
              + index
              + " data rows, so it has no rows "
              + settings.from
              + ":"
              + (settings.to == Long.MAX_VALUE ? "" : settings.to));
    }
    return index - settings.from;
  }

  Trajectories trajectories() {
    if (signals == null) {
      throw new InvalidInputException("no data file was given");
    }
    return Trajectories.of(signals, runs);
  }
}
