package org.clmd.command.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clmd.api.InvalidInputException;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.io.DateOrder;
import org.clmd.io.internal.door.Selection;
import org.clmd.io.internal.door.TimeUnits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which columns of the data hold what. */
public final class ColumnOptions {
  /** A comma within brackets is part of a name, as in A[1,2]. */
  public static final String LIST = ",(?![^\\[(]*[])])";

  @Option(
      names = "--state",
      paramLabel = "NAME",
      split = LIST,
      splitSynopsisLabel = ",",
      description = "State columns, by name or by number from 1 (default: x1, x2, ...).")
  private @Nullable List<String> states;

  @Option(
      names = "--measured",
      paramLabel = "NAME",
      split = LIST,
      splitSynopsisLabel = ",",
      description =
          "Columns that were measured and are not the whole state; the model gets states of its own. Overrides --state and --second-order.")
  private @Nullable List<String> measured;

  @Option(
      names = "--input",
      paramLabel = "NAME",
      split = LIST,
      splitSynopsisLabel = ",",
      description = "Input columns (default: u1, u2, ...); \"\" for none.")
  private @Nullable List<String> inputs;

  @Option(names = "--time", paramLabel = "NAME", description = "Time column (default: t or time).")
  private @Nullable String time;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "Unit of the time column: ns, us, ms, s, min, h or d. The model then counts in seconds.")
  public @Nullable String timeUnit;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "dmy, mdy or ymd, where the file's dates leave it in doubt.")
  public @Nullable DateOrder dates;

  @Option(
      names = "--dt",
      paramLabel = "SECONDS",
      description = "Step between rows, in place of a time column.")
  private @Nullable Double dt;

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description =
          "Column that tells runs apart (default: trajectory). Without one, each file is one run.")
  private @Nullable String group;

  @Option(
      names = "--rows",
      paramLabel = "A:B",
      description = "Data rows from A up to but not including B, counted from 0.")
  private String rows = ":";

  @Option(
      names = "--hold",
      negatable = true,
      description = "The input is constant from each sample to the next.")
  public @Nullable Boolean hold;

  @Option(
      names = "--second-order",
      description = "The states are positions; estimate their velocities and append them.")
  private boolean secondOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, '.' or ',', where the file leaves it in doubt.")
  public @Nullable Character decimal;

  /** Returns whether the columns are outputs, and not the whole state. */
  boolean hidesStates() {
    return measured != null;
  }

  /** Returns whether the columns are positions, whose velocities must be estimated. */
  public boolean secondOrder() {
    return secondOrder && measured == null;
  }

  /** Returns the columns that were named. */
  public Selection selection() {
    if (time != null && dt != null) {
      throw new InvalidInputException("give --time or --dt, not both");
    }
    List<String> named =
        inputs == null ? null : inputs.stream().filter(name -> !name.isBlank()).toList();
    return new Selection(measured != null ? measured : states, named, time, dt, group);
  }

  /** Returns the first row, and the one after the last. */
  public long[] rows() {
    Matcher range = Pattern.compile("(\\d{0,18}):(\\d{0,18})").matcher(rows);
    if (!range.matches()) {
      throw new InvalidInputException(
          "--rows is '" + rows + "'; give A:B, as in 0:1000, or leave out either end");
    }
    return new long[] {
      range.group(1).isEmpty() ? 0 : Long.parseLong(range.group(1)),
      range.group(2).isEmpty() ? Long.MAX_VALUE : Long.parseLong(range.group(2))
    };
  }

  /** Returns a reader whose defaults are what a model remembers. */
  public DataReader reader(Model model, Terminal terminal) {
    if (secondOrder() && !model.signals().secondOrder()) {
      throw new InvalidInputException(
          "the model was not fitted with --second-order; leave it out, or fit afresh");
    }
    return apply(DataReader.forModel(model), terminal);
  }

  public DataReader apply(DataReader defaults, Terminal terminal) {
    List<String> named = selection().inputs();
    DataReader reader = defaults.rows(rows()[0], rows()[1]).warnings(terminal::warn);
    List<String> read = selection().states();
    reader = read == null ? reader : reader.states(read.toArray(String[]::new));
    reader = named == null ? reader : reader.inputs(named.toArray(String[]::new));
    reader = time == null ? reader : reader.time(time);
    reader = timeUnit == null ? reader : reader.timeUnit(TimeUnits.parse(timeUnit));
    reader = dates == null ? reader : reader.dates(dates);
    reader = dt == null ? reader : reader.dt(dt);
    reader = group == null ? reader : reader.group(group);
    reader = hold == null ? reader : reader.hold(hold);
    return decimal == null ? reader : reader.decimal(decimal);
  }
}
