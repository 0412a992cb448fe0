package org.clmd.io.internal.door;

import java.util.List;
import org.clmd.api.Signals;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.jspecify.annotations.Nullable;

/** The columns that a user named, in a table that clmd does not read itself. */
public record Selection(
    @Nullable List<String> states,
    @Nullable List<String> inputs,
    @Nullable String time,
    @Nullable Double dt,
    @Nullable String group) {
  /**
   * Where they are.
   *
   * @param values the states' columns and then the inputs'
   * @param time its column, or −1 if times are multiples of dt
   * @param group its column, or −1
   */
  public record Plan(List<Integer> values, int time, int group, double dt, Signals signals) {}

  /** Finds the columns under a header, as a {@code DataReader} would. */
  public Plan plan(String source, List<String> header) {
    ColumnChoice choice = new ColumnChoice();
    choice.states = states;
    choice.inputs = inputs;
    choice.time = time;
    choice.dt = dt;
    choice.group = group;
    ColumnChoice.Plan plan = choice.plan(new Columns(source, header, true), true);
    return new Plan(plan.values(), plan.time(), plan.group(), plan.dt(), plan.signals());
  }
}
