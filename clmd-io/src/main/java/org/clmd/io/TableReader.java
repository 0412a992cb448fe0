package org.clmd.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.door.Require;
import org.clmd.io.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** One reading of files into trajectories, at once or in portions. */
final class TableReader implements AutoCloseable {
  /** The heap needed for each value read, and for each trajectory, in doubles. */
  static final int PER_VALUE = 5;

  private static final int PER_RUN = 100;

  private final ReadSettings settings;
  private final boolean needsStates;
  private final Sources sources;
  private @Nullable TableRuns current;
  private @Nullable Signals signals;
  private String firstSource = "";

  TableReader(List<DataFile> files, ReadSettings settings, boolean needsStates) {
    this.settings = settings;
    this.needsStates = needsStates;
    sources = new Sources(files, settings, needsStates);
  }

  static Trajectories readAll(List<DataFile> files, ReadSettings settings, boolean needsStates) {
    try (TableReader reader = new TableReader(files, settings, needsStates)) {
      List<Trajectory> runs = new ArrayList<>();
      reader.read(Double.POSITIVE_INFINITY, runs::add);
      return Trajectories.of(reader.signals(), runs);
    }
  }

  /**
   * Reads on until the rows need so many doubles of heap, hands over their trajectories, and
   * returns whether the files have ended.
   */
  boolean read(double budget, Consumer<Trajectory> user) {
    double needed = 0;
    for (TableRuns runs = current != null ? current : openNext(); runs != null; runs = openNext()) {
      while (runs.rows.next()) {
        runs.addRow();
        needed += PER_VALUE * runs.width();
        if (runs.rows.isCheckDue()) {
          double total = needed + (double) PER_RUN * runs.groups.size();
          if (total > budget) {
            runs.groups.drain(false, user);
            return false;
          }
          requireHeap(runs.table, total);
        }
      }
      needed += (double) PER_RUN * runs.groups.size();
      runs.groups.drain(true, user);
      runs.groups.report(settings.warnings);
      current = null;
      if (needed > budget && sources.hasNext()) {
        return false;
      }
      requireHeap(runs.table, needed);
    }
    return true;
  }

  static void requireHeap(Table table, double doubles) {
    Require.heap(
        doubles,
        "reading " + table.source() + " beyond " + table.place(),
        "read a part with --rows");
  }

  private @Nullable TableRuns openNext() {
    Source source = sources.next();
    if (source == null) {
      return null;
    }
    TableRuns runs = new TableRuns(source, settings, needsStates, sources.areSeveral());
    adopt(runs);
    current = runs;
    return runs;
  }

  private void adopt(TableRuns runs) {
    Signals own = runs.signals;
    String source = runs.table.source();
    if (signals == null) {
      signals = own;
      firstSource = source;
      if (own.inputCount() == 0
          && settings.columns.inputs == null
          && settings.columns.model == null
          && runs.hasMore) {
        settings.warnings.accept(
            source
                + " has no input columns u1, u2, ..., so the plant gets no input; name them with --input");
      }
    } else if (!signals.states().equals(own.states()) || !signals.inputs().equals(own.inputs())) {
      throw new InvalidInputException(
          source
              + " has "
              + own
              + " but "
              + firstSource
              + " has "
              + signals
              + "; choose common columns with --state and --input");
    }
  }

  /** Returns the signals, once something has been read. */
  Signals signals() {
    if (signals == null) {
      throw new InvalidInputException("no data file was given");
    }
    return signals;
  }

  @Override
  public void close() {
    sources.close();
  }
}
