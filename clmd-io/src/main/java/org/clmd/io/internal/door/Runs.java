package org.clmd.io.internal.door;

import java.util.function.Consumer;
import org.clmd.api.Trajectory;
import org.clmd.io.internal.table.RunSplitter;

/** Gathers one group's rows into trajectories as a {@code DataReader} would, and in its words. */
public final class Runs {
  /** The complaint about data that leave no trajectory. */
  public static final String NONE = RunSplitter.NO_RUNS;

  private final RunSplitter splitter;

  public Runs(String name, int states, int inputs) {
    splitter = new RunSplitter(name, states, inputs);
  }

  /** Returns whether a row has every value. One that has not ends a trajectory, and is dropped. */
  public static boolean isComplete(double[] row) {
    return RunSplitter.isComplete(row);
  }

  /** Returns whether a cell of the group column names no group, so that its row is dropped. */
  public static boolean namesNoGroup(String label) {
    return RunSplitter.namesNoGroup(label);
  }

  public static String repeatedTime(double time, boolean grouped) {
    return RunSplitter.disorder(Double.toString(time), true, grouped);
  }

  public static String droppedWarning(long dropped, long total) {
    return RunSplitter.droppedWarning(dropped, total);
  }

  /** Adds the next row: the time, the states and the inputs. */
  public void add(double[] row) {
    splitter.add(row);
  }

  /** Hands over the trajectories, and returns how many rows were dropped. */
  public long finish(Consumer<Trajectory> user) {
    splitter.finish().forEach(user);
    return splitter.dropped();
  }
}
