package org.clmd.spark.internal;

import java.util.function.Consumer;
import org.clmd.io.internal.table.ColumnChoice;

/** A fit's settings. Its owner copies them before any change, and never changes them after. */
public final class SparkSettings {
  public ColumnChoice columns = new ColumnChoice();
  public boolean hold;
  public boolean secondOrder;
  public char decimal;
  public String backend = "java";
  public Consumer<String> warnings =
      text -> System.getLogger("org.clmd").log(System.Logger.Level.WARNING, text);

  public SparkSettings copy() {
    SparkSettings copy = new SparkSettings();
    copy.columns = columns.copy();
    copy.hold = hold;
    copy.secondOrder = secondOrder;
    copy.decimal = decimal;
    copy.backend = backend;
    copy.warnings = warnings;
    return copy;
  }
}
