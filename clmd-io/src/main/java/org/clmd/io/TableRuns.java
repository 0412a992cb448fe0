package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Signals;
import org.clmd.io.internal.runs.Groups;
import org.clmd.io.internal.runs.RunSplitter;
import org.clmd.io.internal.runs.Shape;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Table;

/** Reads one table's rows into their groups. */
final class TableRuns {
  final Table table;
  final Signals signals;
  final Groups groups;
  final RowRange rows;

  /** Whether the table has columns that the plan does not use. */
  final boolean hasMore;

  private final ColumnChoice.Plan plan;
  private final ReadSettings settings;
  private final TimeScale scale;
  private final int[] values;

  /** The time, then the values. */
  private final double[] row;

  private boolean started;

  TableRuns(Source source, ReadSettings settings, boolean needsStates, boolean severalFiles) {
    this.settings = settings;
    table = source.table();
    plan = settings.columns.plan(source.columns(), needsStates);
    scale = TimeScale.of(source, plan.time(), settings);
    signals =
        plan.signals()
            .withHold(settings.holds())
            .withNotes(scale.notes())
            .withNotes(settings.notes());
    values = plan.values().stream().mapToInt(c -> c).toArray();
    row = new double[1 + values.length];
    int[] used =
        IntStream.concat(IntStream.of(plan.time()).filter(c -> c >= 0), Arrays.stream(values))
            .toArray();
    hasMore = source.columns().names().size() > used.length + (plan.group() < 0 ? 0 : 1);
    table.select(used);
    List<String> states = needsStates ? signals.states() : List.of();
    String file = table.source();
    groups =
        new Groups(
            table,
            new Shape(
                Stream.concat(states.stream(), signals.inputs().stream()).toList(),
                states.size(),
                settings.hold,
                table.isJoined()),
            plan.group() >= 0,
            label -> label.isEmpty() ? file : severalFiles ? label + " of " + file : label);
    rows = new RowRange(table, settings);
    if (!scale.remark().isEmpty()) {
      warn(scale.remark());
    }
  }

  int width() {
    return row.length;
  }

  /** Adds the table's current row. */
  void addRow() {
    String label = plan.group() < 0 ? "" : table.text(plan.group());
    if (plan.group() >= 0 && RunSplitter.namesNoGroup(label)) {
      // It could belong to any run; the long step that it leaves speaks for itself.
      groups.drop();
      return;
    }
    row[0] =
        plan.time() < 0
            ? (groups.seen(label) + (plan.group() < 0 ? settings.from : 0)) * plan.dt()
            : scale.apply(table.time(plan.time()));
    if (!started
        && plan.time() >= 0
        && scale.notes().isEmpty()
        && table.clock().beginsAtEpochTicks()) {
      warn(
          "the times look like ms, us or ns since 1970, and are used as they stand; for seconds, give --time-unit");
    }
    started = true;
    for (int i = 0; i < values.length; i++) {
      row[1 + i] = table.number(values[i]);
    }
    groups.add(label, row);
  }

  private void warn(String text) {
    settings.warnings.accept(table.source() + ": " + text);
  }
}
