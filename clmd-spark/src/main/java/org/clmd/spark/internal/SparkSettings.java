package org.clmd.spark.internal;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A fit's settings. Its owner copies them before any change, and never changes them after. */
public final class SparkSettings {
  public @Nullable List<String> states;
  public @Nullable List<String> inputs;
  public @Nullable String time;
  public @Nullable String group;
  public boolean hold;
  public boolean secondOrder;
  public char decimal;
  public String backend = "java";
  public Consumer<String> warnings =
      text -> System.getLogger("org.clmd").log(System.Logger.Level.WARNING, text);

  /** Data this few are all in the tuning sample, so the driver's fit of that is the model. */
  int driverRows = TuningSample.ROWS;

  public SparkSettings copy() {
    SparkSettings copy = new SparkSettings();
    copy.states = states;
    copy.inputs = inputs;
    copy.time = time;
    copy.group = group;
    copy.hold = hold;
    copy.secondOrder = secondOrder;
    copy.decimal = decimal;
    copy.backend = backend;
    copy.warnings = warnings;
    copy.driverRows = driverRows;
    return copy;
  }
}
