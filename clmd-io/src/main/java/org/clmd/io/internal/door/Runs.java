package org.clmd.io.internal.door;

import java.util.function.Consumer;
import org.clmd.api.Trajectory;
import org.clmd.io.internal.runs.Mends;
import org.clmd.io.internal.runs.RowBuffer;
import org.clmd.io.internal.runs.RunSplitter;

/**
 * Gathers one group's rows, in order of time, into trajectories, in the words of a {@code
 * DataReader}.
 */
public final class Runs {
  /** The complaint about data that leave no trajectory. */
  public static final String NONE = RunSplitter.NO_RUNS;

  private final RunSplitter splitter;
  private final RowBuffer rows;

  public Runs(String name, int states, int inputs) {
    splitter = new RunSplitter(name, states, row -> "row " + row);
    rows = new RowBuffer(1 + states + inputs);
  }

  /** Returns whether a row has every value. One that has not ends a trajectory, and is dropped. */
  public static boolean isComplete(double[] row) {
    for (double value : row) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a cell of the group column names no group, so that its row is dropped. */
  public static boolean namesNoGroup(String label) {
    return RunSplitter.namesNoGroup(label);
  }

  public static String repeatedTime(double time, boolean grouped) {
    return Mends.disorder(Double.toString(time), true, grouped);
  }

  public static String droppedWarning(long dropped, long total) {
    return Mends.droppedWarning(dropped, total);
  }

  /** Adds the next row: the time, the states and the inputs. */
  public void add(double[] row) {
    rows.add(row, rows.size());
  }

  /** Hands over the trajectories, and returns how many rows were dropped. */
  public long finish(Consumer<Trajectory> user) {
    splitter.split(rows, user);
    return splitter.dropped();
  }
}
