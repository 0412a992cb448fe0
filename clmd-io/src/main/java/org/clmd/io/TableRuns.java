package org.clmd.io;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectory;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.RunSplitter;
import org.clmd.io.internal.table.Table;

/** Sorts one table's rows into their groups, and checks their times. */
final class TableRuns {
  private final Table table;
  private final ColumnChoice.Plan plan;
  private final ReadSettings settings;
  private final boolean severalFiles;
  private final int[] values;
  private final Optional<DoubleUnaryOperator> toSeconds;
  private final Map<String, RunSplitter> groups = new LinkedHashMap<>();

  /** The time, then the values. */
  private final double[] row;

  private long unlabelled;

  TableRuns(
      Table table,
      Columns columns,
      ColumnChoice.Plan plan,
      ReadSettings settings,
      boolean severalFiles) {
    this.table = table;
    this.plan = plan;
    this.settings = settings;
    this.severalFiles = severalFiles;
    values = plan.values().stream().mapToInt(c -> c).toArray();
    row = new double[1 + values.length];
    table.select(
        IntStream.concat(Arrays.stream(values), IntStream.of(plan.time()).filter(c -> c >= 0))
            .toArray());
    String timeName = plan.time() < 0 ? "" : columns.names().get(plan.time());
    toSeconds = Columns.toSeconds(timeName);
    if (toSeconds.isPresent()) {
      warn("the times in " + Cells.quote(timeName) + " are converted to seconds");
    }
  }

  int groupCount() {
    return groups.size();
  }

  /** Adds the table's current row. */
  void addRow() {
    String label = plan.group() < 0 ? "" : table.text(plan.group());
    if (plan.group() >= 0 && RunSplitter.namesNoGroup(label)) {
      // It could belong to any run; the long step that it leaves speaks for itself.
      unlabelled++;
      return;
    }
    RunSplitter group = groups.computeIfAbsent(label, this::startGroup);
    row[0] = time(group);
    if (row[0] <= group.lastTime()) {
      throw disorder(label, row[0] == group.lastTime());
    }
    for (int i = 0; i < values.length; i++) {
      row[1 + i] = table.number(values[i]);
    }
    group.add(row, table.rowName(), table.rowNumber());
  }

  private RunSplitter startGroup(String label) {
    if (groups.isEmpty()
        && plan.time() >= 0
        && toSeconds.isEmpty()
        && table.text(plan.time()).matches("\\d{13,19}")) {
      warn(
          "the times look like epoch ms, us or ns, and are used in their own unit; for seconds, put that unit in the header, as in 'time [ms]'");
    }
    String name =
        label.isEmpty() ? table.source() : severalFiles ? label + " of " + table.source() : label;
    int inputs = plan.signals().inputCount();
    return new RunSplitter(name, values.length - inputs, inputs);
  }

  private double time(RunSplitter group) {
    if (plan.time() < 0) {
      return (group.seen() + (plan.group() < 0 ? settings.from : 0)) * plan.dt();
    }
    double time = table.time(plan.time());
    return toSeconds.isPresent() ? toSeconds.get().applyAsDouble(time) : time;
  }

  private InvalidInputException disorder(String label, boolean repeats) {
    String time = plan.time() < 0 ? "" + row[0] : table.text(plan.time());
    return new InvalidInputException(
        table.source()
            + ", "
            + table.place()
            + (label.isEmpty() ? "" : ", trajectory " + label)
            + ": "
            + RunSplitter.disorder(time, repeats, plan.group() >= 0));
  }

  /** Returns the trajectories, and warns if any of the given number of rows were dropped. */
  List<Trajectory> finish(long rows) {
    List<Trajectory> runs =
        groups.values().stream().flatMap(group -> group.finish().stream()).toList();
    if (runs.isEmpty()) {
      throw new InvalidInputException(table.source() + " " + RunSplitter.NO_RUNS);
    }
    long dropped = unlabelled + groups.values().stream().mapToLong(RunSplitter::dropped).sum();
    if (dropped > 0) {
      warn(RunSplitter.droppedWarning(dropped, rows));
    }
    return runs;
  }

  private void warn(String text) {
    settings.warnings.accept(table.source() + ": " + text);
  }
}
