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
import java.util.stream.IntStream;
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

  /** What a model measures and is driven by, whose names and notes stand in for what is not set. */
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
                note("time").stream().toList(),
                time == null ? null : List.of(time))
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .filter(name -> !Columns.isNumber(name))
            .map(Columns::bare)
            .collect(Collectors.toSet());
    return name ->
        names.contains(Columns.bare(name)) || DEFAULT_NAME.matcher(Columns.bare(name)).matches();
  }

  /** Returns what the states are called. The columns need not have those that were named. */
  public List<String> stateKeys(Columns columns) {
    return states != null
        ? states
        : model != null ? remembered(columns, model.states(), "states") : columns.numbered("x");
  }

  public List<String> inputKeys(Columns columns) {
    return inputs != null
        ? inputs
        : model != null ? remembered(columns, model.inputs(), "inputs") : columns.numbered("u");
  }

  /** Returns the step that stands in for a time column, if one does. */
  public Optional<Double> step() {
    return dt != null
        ? Optional.of(dt)
        : time == null ? note("dt").map(ColumnChoice::step) : Optional.empty();
  }

  /**
   * Returns the time column for the given column of values, or −1: the one named, the one
   * remembered, its own, t or time, or the only other whose name is usual for a time.
   */
  public int timeOf(Columns columns, int column) {
    Optional<String> named = Optional.ofNullable(time).or(() -> note("time")).filter(columns::has);
    int own = column < 0 ? -1 : columns.ownTime(column);
    if (named.isPresent() && (own < 0 || columns.matches(named.get()).length == 1)) {
      return columns.require(named.get());
    }
    if (own >= 0) {
      return own;
    }
    int[] likely =
        IntStream.range(0, columns.names().size())
            .filter(c -> TimeColumn.isLikely(columns.shortName(c)))
            .toArray();
    return Stream.of("t", "time")
        .filter(columns::has)
        .findFirst()
        .map(columns::require)
        .orElse(likely.length == 1 ? likely[0] : -1);
  }

  /** Returns the time column of signals that have none of their own, or −1. It refuses no file. */
  public int commonTime(Columns columns) {
    boolean several =
        Stream.of(Optional.ofNullable(time).or(() -> note("time")).orElse("t"), "t", "time")
            .map(columns::matches)
            .filter(found -> found.length > 0)
            .limit(1)
            .anyMatch(found -> found.length > 1);
    return several ? -1 : timeOf(columns, -1);
  }

  /** Returns the column that tells runs apart, or −1. */
  public int groupOf(Columns columns) {
    return Stream.concat(
            Stream.ofNullable(group),
            Stream.concat(note("group").stream(), Stream.of("trajectory")))
        .filter(columns::has)
        .findFirst()
        .map(columns::require)
        .orElse(-1);
  }

  /**
   * Finds the columns. Without {@code needsStates}, only the time and the inputs are looked for.
   */
  public Plan plan(Columns columns, boolean needsStates) {
    List<String> stateKeys = needsStates ? stateKeys(columns) : List.of();
    List<String> inputKeys = inputKeys(columns);
    if (needsStates && stateKeys.isEmpty()) {
      throw columns.missing("no state columns x1, x2, ...", "name them with --state");
    }
    List<Integer> values =
        Stream.concat(stateKeys.stream(), inputKeys.stream()).map(columns::require).toList();
    Stream.of(time, group)
        .filter(Objects::nonNull)
        .filter(key -> !columns.has(key))
        .forEach(columns::require);
    int timeColumn =
        step().isPresent() ? -1 : timeOf(columns, values.isEmpty() ? -1 : values.get(0));
    if (step().isEmpty() && timeColumn < 0) {
      throw columns.missing("no time column", "name it with --time, or give the step with --dt");
    }
    if (new HashSet<>(values).size() < values.size()) {
      throw new InvalidInputException(
          "a column is named twice among the states " + stateKeys + " and inputs " + inputKeys);
    }
    Map<String, String> notes = new HashMap<>();
    step().ifPresent(value -> notes.put("dt", value.toString()));
    // A default needs no note, unless it is one of two.
    keyFor(columns, time, "time")
        .filter(key -> timeColumn >= 0 && !key.equals(columns.has("t") ? "t" : "time"))
        .ifPresent(key -> notes.put("time", key));
    keyFor(columns, group, "group")
        .filter(key -> !key.equals("trajectory"))
        .ifPresent(key -> notes.put("group", key));
    List<String> stateNames = names(columns, stateKeys, "x", List.of());
    List<String> inputNames = names(columns, inputKeys, "u", stateNames);
    if (!columns.hasHeader() || !stateNames.equals(stateKeys) || !inputNames.equals(inputKeys)) {
      notes.put("states", String.join(",", stateKeys));
      notes.put("inputs", String.join(",", inputKeys));
    }
    return new Plan(
        values,
        timeColumn,
        groupOf(columns),
        step().orElse(0.0),
        Signals.of(needsStates ? stateNames : List.of(""), inputNames).withNotes(notes));
  }

  private Optional<String> keyFor(Columns columns, @Nullable String named, String note) {
    return Optional.ofNullable(named).or(() -> note(note)).filter(columns::has);
  }

  private static double step(String text) {
    try {
      return Require.positive("dt", Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw new InvalidInputException("the model's note of dt is not a number; give --dt", e);
    }
  }

  public Optional<String> note(String key) {
    return Optional.ofNullable(model == null ? null : model.notes().get(key));
  }

  /** Returns a model's names, or the numbers that they were chosen by if the names do not serve. */
  private List<String> remembered(Columns columns, List<String> names, String note) {
    List<String> keys = note(note).map(text -> List.of(text.split(",", -1))).orElse(names);
    if (keys.size() != names.size()) {
      return names;
    }
    if (!columns.hasHeader()) {
      return keys;
    }
    boolean named = names.stream().allMatch(name -> columns.matches(name).length == 1);
    boolean numbered = !named && keys.stream().allMatch(key -> columns.matches(key).length == 1);
    // A name such as x1 was made up for a column whose own is blank or taken.
    for (int i = 0; i < keys.size() && numbered; i++) {
      String header = columns.names().get(columns.require(keys.get(i)));
      numbered =
          header.equals(names.get(i)) || header.isEmpty() || columns.matches(header).length > 1;
    }
    return numbered ? keys : names;
  }

  private static List<String> names(
      Columns columns, List<String> keys, String letter, List<String> taken) {
    List<String> names = new ArrayList<>();
    for (String key : keys) {
      String header = columns.names().get(columns.require(key));
      boolean usable =
          columns.hasHeader()
              && !header.isEmpty()
              && !names.contains(header)
              && !taken.contains(header);
      names.add(!Columns.isNumber(key) ? key : usable ? header : letter + (names.size() + 1));
    }
    return names;
  }
}
