package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Consumer;
import org.clmd.api.Trajectory;
import org.clmd.io.internal.door.Runs;

/**
 * One row.
 *
 * @param row the time, the states and the inputs, with NaN for what is missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Sample(String group, double[] row) implements Serializable {
  double time() {
    return row[0];
  }

  boolean complete() {
    return Runs.isComplete(row);
  }

  /** Returns whether the next row in order is of the same trajectory. */
  boolean leadsTo(Sample next) {
    return group.equals(next.group) && complete() && next.complete();
  }

  /**
   * Hands over the trajectories of sorted rows, group by group, and returns how many rows were
   * dropped.
   */
  static long eachRun(Iterator<Sample> samples, int states, int inputs, Consumer<Trajectory> user) {
    long dropped = 0;
    Sample next = samples.hasNext() ? samples.next() : null;
    while (next != null) {
      String group = next.group;
      Runs runs = new Runs(group.isEmpty() ? "1" : group, states, inputs);
      while (next != null && next.group.equals(group)) {
        runs.add(next.row);
        next = samples.hasNext() ? samples.next() : null;
      }
      dropped += runs.finish(user);
    }
    return dropped;
  }
}
