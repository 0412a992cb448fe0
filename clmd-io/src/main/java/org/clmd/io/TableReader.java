package org.clmd.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.RunSplitter;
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
    int[] values = plan.values().stream().mapToInt(c -> c).toArray();
    table.select(
        IntStream.concat(Arrays.stream(values), IntStream.of(plan.time()).filter(c -> c >= 0))
            .toArray());
    String timeName = plan.time() < 0 ? "" : columns.names().get(plan.time());
    Optional<DoubleUnaryOperator> conversion = Columns.toSeconds(timeName);
    DoubleUnaryOperator seconds = conversion.orElse(t -> t);
    if (conversion.isPresent()) {
      settings.warnings.accept(
          table.source() + ": the times in " + Cells.quote(timeName) + " are converted to seconds");
    }
    int inputs = plan.signals().inputCount();
    Map<String, RunSplitter> groups = new LinkedHashMap<>();
    double[] row = new double[1 + values.length];
    long[] unlabelled = {0};
    long total =
        eachRow(
            table,
            row.length,
            groups::size,
            () -> {
              String label = plan.group() < 0 ? "" : table.text(plan.group());
              if (plan.group() >= 0 && RunSplitter.namesNoGroup(label)) {
                // It could belong to any run; the long step that it leaves speaks for itself.
                unlabelled[0]++;
                return;
              }
              RunSplitter group =
                  groups.computeIfAbsent(
                      label,
                      key -> new RunSplitter(runName(table, key), values.length - inputs, inputs));
              row[0] =
                  plan.time() < 0
                      ? (group.seen() + (plan.group() < 0 ? settings.from : 0)) * plan.dt()
                      : seconds.applyAsDouble(table.time(plan.time()));
              if (groups.size() == 1
                  && group.seen() == 0
                  && plan.time() >= 0
                  && conversion.isEmpty()
                  && table.text(plan.time()).matches("\\d{13,19}")) {
                settings.warnings.accept(
                    table.source()
                        + ": the times look like epoch ms, us or ns, and are used in their own unit; for seconds, put that unit in the header, as in 'time [ms]'");
              }
              if (row[0] <= group.lastTime()) {
                throw new InvalidInputException(
                    table.source()
                        + ", "
                        + table.place()
                        + (label.isEmpty() ? "" : ", trajectory " + label)
                        + ": "
                        + RunSplitter.disorder(
                            plan.time() < 0 ? "" + row[0] : table.text(plan.time()),
                            row[0] == group.lastTime(),
                            plan.group() >= 0));
              }
              for (int i = 0; i < values.length; i++) {
                row[1 + i] = table.number(values[i]);
              }
              group.add(row);
            });
    int before = runs.size();
    groups.values().forEach(group -> runs.addAll(group.finish()));
    long dropped = unlabelled[0] + groups.values().stream().mapToLong(RunSplitter::dropped).sum();
    if (runs.size() == before) {
      throw new InvalidInputException(table.source() + " " + RunSplitter.NO_RUNS);
    }
    if (dropped > 0) {
      settings.warnings.accept(table.source() + ": " + RunSplitter.droppedWarning(dropped, total));
    }
  }

  private String runName(Table table, String label) {
    return label.isEmpty()
        ? table.source()
        : severalFiles ? label + " of " + table.source() : label;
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
          if (!Checks.finite(point)) {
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
          Checks.heap(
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
