package org.clmd.io.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.internal.door.Require;
import org.jspecify.annotations.Nullable;

/** Which columns hold what. Its owner copies it before any change, and never changes it after. */
public final class ColumnChoice {
  private static final Pattern DEFAULT_NAME = Pattern.compile("[xu]_?\\d*|t|time|trajectory");

  public @Nullable List<String> states;
  public @Nullable List<String> inputs;
  public @Nullable String time;
  public @Nullable String group;
  public @Nullable Double dt;

  /** The signals of a model, whose names and notes stand in for what is not set. */
  public @Nullable Signals model;

  /**
   * The choice applied to one file.
   *
   * @param values the states' columns and then the inputs'
   * @param time its column, or −1 if times are multiples of dt
   * @param group its column, or −1
   * @param signals the names, with notes that let a model find the same columns again
   */
  public record Plan(List<Integer> values, int time, int group, double dt, Signals signals) {}

  public ColumnChoice copy() {
    ColumnChoice copy = new ColumnChoice();
    copy.states = states;
    copy.inputs = inputs;
    copy.time = time;
    copy.group = group;
    copy.dt = dt;
    copy.model = model;
    return copy;
  }

  /** Returns a test for the names that this choice may look for. */
  public Predicate<String> wanted() {
    Set<String> names =
        Stream.of(
                states,
                inputs,
                model == null ? null : model.states(),
                model == null ? null : model.inputs(),
                time == null ? null : List.of(time))
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .filter(name -> !Columns.isNumber(name))
            .map(Columns::bare)
            .collect(Collectors.toSet());
    return name ->
        names.contains(Columns.bare(name)) || DEFAULT_NAME.matcher(Columns.bare(name)).matches();
  }

  /**
   * Finds the columns. Without {@code needsStates}, only the time and the inputs are looked for.
   */
  public Plan plan(Columns columns, boolean needsStates) {
    List<String> stateKeys =
        !needsStates
            ? List.of()
            : states != null
                ? states
                : model != null
                    ? remembered(columns, positions(model), "states")
                    : columns.numbered("x");
    List<String> inputKeys =
        inputs != null
            ? inputs
            : model != null ? remembered(columns, model.inputs(), "inputs") : columns.numbered("u");
    if (needsStates && stateKeys.isEmpty()) {
      throw columns.missing("no state columns x1, x2, ...", "name them with --state");
    }
    List<Integer> values =
        Stream.concat(stateKeys.stream(), inputKeys.stream()).map(columns::require).toList();
    Map<String, String> notes = new HashMap<>();
    Optional<String> step =
        dt != null ? Optional.of(dt.toString()) : time == null ? note("dt") : Optional.empty();
    int timeColumn =
        step.isPresent() ? -1 : column(columns, time, "time", List.of("t", "time"), notes);
    if (step.isEmpty() && timeColumn < 0) {
      throw columns.missing("no time column", "name it with --time, or give the step with --dt");
    }
    step.ifPresent(value -> notes.put("dt", value));
    int groupColumn = column(columns, group, "group", List.of("trajectory"), notes);
    if (new HashSet<>(values).size() < values.size()) {
      throw new InvalidInputException(
          "a column is named twice among the states " + stateKeys + " and inputs " + inputKeys);
    }
    if (!columns.hasHeader()) {
      notes.put("states", String.join(",", stateKeys));
      notes.put("inputs", String.join(",", inputKeys));
    }
    return new Plan(
        values,
        timeColumn,
        groupColumn,
        step.map(ColumnChoice::step).orElse(0.0),
        Signals.of(
                needsStates ? names(columns, stateKeys, "x") : List.of(""),
                names(columns, inputKeys, "u"))
            .withNotes(notes));
  }

  private static double step(String text) {
    try {
      return Require.positive("dt", Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw new InvalidInputException("the model's note of dt is not a number; give --dt", e);
    }
  }

  private static List<String> positions(Signals signals) {
    return signals.states().subList(0, signals.stateCount() / (signals.secondOrder() ? 2 : 1));
  }

  private Optional<String> note(String key) {
    return Optional.ofNullable(model == null ? null : model.notes().get(key));
  }

  private List<String> remembered(Columns columns, List<String> names, String key) {
    return note(key)
        .filter(numbers -> !columns.hasHeader() && !numbers.isEmpty())
        .map(numbers -> List.of(numbers.split(",", -1)))
        .orElse(names);
  }

  /**
   * Returns the column that the user named or else, if the file has it, the remembered or default
   * one.
   */
  private int column(
      Columns columns,
      @Nullable String named,
      String key,
      List<String> defaults,
      Map<String, String> notes) {
    Optional<String> found =
        named != null
            ? Optional.of(named)
            : Stream.concat(note(key).stream(), defaults.stream())
                .filter(name -> columns.find(name).isPresent())
                .findFirst();
    found.filter(name -> !defaults.contains(name)).ifPresent(name -> notes.put(key, name));
    return found.map(columns::require).orElse(-1);
  }

  private static List<String> names(Columns columns, List<String> keys, String letter) {
    List<String> names = new ArrayList<>();
    for (String key : keys) {
      String header = columns.names().get(columns.require(key));
      names.add(
          !Columns.isNumber(key)
              ? key
              : columns.hasHeader() && !header.isEmpty() ? header : letter + (names.size() + 1));
    }
    return names;
  }
}
