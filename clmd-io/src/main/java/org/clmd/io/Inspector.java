package org.clmd.io;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.door.Examination;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.TimeColumn;
import org.jspecify.annotations.Nullable;

/** Surveys logs, guesses what was not given, reads them so, and examines the result. */
final class Inspector {
  private static final Pattern STATE = Pattern.compile("x_?\\d*");
  private static final Pattern INPUT = Pattern.compile("u_?\\d*");
  private static final Pattern OUTPUT = Pattern.compile("y_?\\d*");

  /** Words in the names of what drives a plant. */
  private static final Pattern DRIVE =
      Pattern.compile(
          "(.*[^a-z])?(u|in|input|cmd|command|control|torque|tau|force|valve|pwm|duty|heater|throttle|pump|mv|op)([^a-z].*)?");

  /** More signals than this are a choice that the user must make. */
  private static final int MAX_GUESSED = 8;

  /** The rows examined of a log that is larger than the heap. */
  private static final int FIRST_PART = 250_000;

  private final List<DataFile> files;
  private final ReadSettings settings;
  private final ColumnChoice choice;
  private final Set<String> findings = new LinkedHashSet<>();
  private long mostSamples;

  private Inspector(List<DataFile> files, ReadSettings given) {
    this.files = files.stream().map(DataFile::kept).toList();
    settings = given.copy();
    settings.warnings = findings::add;
    choice = settings.columns;
  }

  static Inspection inspect(List<DataFile> files, ReadSettings settings) {
    return new Inspector(files, settings).inspect();
  }

  private Inspection inspect() {
    List<ColumnTally> tallies = survey();
    mostSamples = tallies.stream().mapToLong(tally -> tally.samples).max().orElse(0);
    boolean statesGiven = choice.states != null || choice.model != null;
    guessRoles(tallies);
    List<String> states = choice.states == null ? List.of() : choice.states;
    List<String> inputs = choice.inputs == null ? List.of() : choice.inputs;
    List<ColumnTally> drives = tallies.stream().filter(tally -> isAmong(tally, inputs)).toList();
    if (settings.hold == null
        && !drives.isEmpty()
        && drives.stream().allMatch(tally -> isHeld(tally))) {
      settings.hold = true;
    } else if (settings.hold == null && !drives.isEmpty()) {
      findings.add(
          "not every input looks held; if each is constant from one row to the next, as a digital controller's is, add --hold");
    }
    Trajectories data = read();
    Examination examined = data == null ? null : Examination.of(data);
    boolean measured =
        !statesGiven
            && examined != null
            && !states.stream().map(Columns::bare).allMatch(STATE.asMatchPredicate())
            && Examination.lacksStates(
                examined.cleaned(),
                states.stream().map(Columns::bare).allMatch(OUTPUT.asMatchPredicate()));
    if (examined != null) {
      findings.addAll(examined.faults());
    }
    if (measured) {
      findings.add(
          "what was measured may not be the whole state; --measured learns the rest, and --state takes it for whole");
    }
    List<Inspection.Column> columns = new ArrayList<>();
    for (ColumnTally tally : tallies) {
      String role =
          isAmong(tally, inputs)
              ? "input"
              : !isAmong(tally, states) ? "" : measured ? "measured" : "state";
      columns.add(
          new Inspection.Column(
              tally.name,
              tally.label,
              role,
              tally.samples,
              tally.min,
              tally.max,
              tally.step(),
              role.equals("input") ? isHeld(tally) : tally.looksHeld()));
    }
    return new Inspection(
        columns,
        data,
        examined == null ? null : examined.cleaned(),
        examined == null ? List.of() : examined.gaps(),
        List.copyOf(findings),
        options(measured, examined == null || measured ? List.of() : examined.angles()));
  }

  /** Surveys the files, and once more if that shows their time, its unit or their groups. */
  private List<ColumnTally> survey() {
    Survey survey = new Survey(files, settings);
    Optional<String> rising =
        survey.tallies.values().stream()
            .limit(2)
            .filter(tally -> tally.rises() && !tally.counts())
            .map(tally -> tally.name)
            .findFirst();
    if (!survey.timed || survey.group != null || !survey.hint.isEmpty()) {
      findings.clear();
      choice.group = survey.group != null ? survey.group : choice.group;
      settings.unit = TimeColumn.unit(survey.hint).orElse(settings.unit);
      if (!survey.timed && choice.time == null) {
        choice.time = survey.stamps != null ? survey.stamps : rising.orElse(null);
        if (choice.time != null && settings.unit == null && survey.stamps == null) {
          settings.unit = TimeColumn.hintedUnit(choice.time).orElse(null);
        } else if (choice.time == null) {
          choice.dt = 1.0;
          findings.add(
              "no column looks like a time; put the true step in --dt, or name the column with --time");
        }
      }
      survey = new Survey(files, settings);
    }
    return survey.tallies.values().stream().filter(tally -> tally.samples > 0).toList();
  }

  private void guessRoles(List<ColumnTally> tallies) {
    if (choice.model != null) {
      choice.states = choice.states != null ? choice.states : choice.model.states();
      choice.inputs = choice.inputs != null ? choice.inputs : choice.model.inputs();
    }
    List<String> given = choice.states == null ? List.of() : choice.states;
    List<ColumnTally> free = tallies.stream().filter(tally -> !isAmong(tally, given)).toList();
    if (choice.inputs == null) {
      choice.inputs =
          first(
              free,
              List.of(
                  tally -> isCalled(tally, INPUT),
                  tally -> tally.varies() && isCalled(tally, DRIVE),
                  tally ->
                      free.size() + given.size() > 1 && !isCalled(tally, STATE) && isHeld(tally)));
      if (choice.inputs.isEmpty() && tallies.size() > 1) {
        findings.add(
            "no column looks like an input; if one drives the plant, name it with --input");
      }
    }
    List<String> inputs = choice.inputs;
    if (choice.states == null) {
      choice.states =
          first(
              free.stream().filter(tally -> !isAmong(tally, inputs)).toList(),
              List.of(
                  tally -> isCalled(tally, STATE),
                  tally -> isCalled(tally, OUTPUT),
                  tally -> tally.varies() && !tally.counts()));
    }
  }

  /** Returns the columns that pass the first test which any passes. */
  private List<String> first(List<ColumnTally> tallies, List<Predicate<ColumnTally>> tests) {
    for (Predicate<ColumnTally> test : tests) {
      List<String> names = tallies.stream().filter(test).map(tally -> tally.name).toList();
      if (names.size() > MAX_GUESSED && tests.indexOf(test) > 0) {
        findings.add(
            "of "
                + names.size()
                + " likely columns, the first "
                + MAX_GUESSED
                + " are taken; choose with --state and --input");
        return names.subList(0, MAX_GUESSED);
      }
      if (!names.isEmpty()) {
        return names;
      }
    }
    return List.of();
  }

  private static boolean isCalled(ColumnTally tally, Pattern name) {
    return name.matcher(Columns.bare(tally.label.isEmpty() ? tally.name : tally.label)).matches();
  }

  private static boolean isAmong(ColumnTally tally, List<String> keys) {
    return keys.stream()
        .map(Columns::bare)
        .anyMatch(
            key -> key.equals(Columns.bare(tally.name)) || key.equals(Columns.bare(tally.label)));
  }

  /**
   * An input written only when it changes never repeats, but has far fewer samples than the rest.
   */
  private boolean isHeld(ColumnTally tally) {
    return tally.looksHeld() || (tally.isOffBeat() && mostSamples > 4 * tally.samples);
  }

  private @Nullable Trajectories read() {
    if (choice.states == null || choice.states.isEmpty()) {
      findings.add("no column looks like a state; name them with --state");
      return null;
    }
    try (DataStream stream = new DataStream(new TableReader(files, settings, true))) {
      return stream.whole().orElseGet(() -> firstPart(stream));
    } catch (InvalidInputException e) {
      findings.add(String.valueOf(e.getMessage()));
      return null;
    }
  }

  private Trajectories firstPart(DataStream stream) {
    List<Trajectory> runs = new ArrayList<>();
    long rows = 0;
    for (; rows < FIRST_PART && stream.hasNext(); rows += runs.get(runs.size() - 1).size()) {
      runs.add(stream.next());
    }
    findings.add(
        "the log is larger than the heap, so runs, gaps and faults are those of its first "
            + rows
            + " rows");
    return Trajectories.of(stream.signals(), runs);
  }

  private List<String> options(boolean measured, List<String> angles) {
    List<String> options = new ArrayList<>();
    add(
        options,
        measured ? "--measured" : "--state",
        choice.states == null || choice.states.isEmpty() ? null : String.join(",", choice.states));
    add(options, "--input", choice.inputs == null ? null : String.join(",", choice.inputs));
    add(options, "--time", choice.time);
    add(options, "--dt", choice.dt);
    add(options, "--time-unit", settings.unit == null ? null : TimeColumn.symbol(settings.unit));
    add(
        options,
        "--dates",
        settings.dates == null ? null : settings.dates.name().toLowerCase(Locale.ROOT));
    add(options, "--group", choice.group);
    add(options, "--decimal", settings.decimal == 0 ? null : settings.decimal);
    boolean all = settings.from == 0 && settings.to == Long.MAX_VALUE;
    add(
        options,
        "--rows",
        all ? null : settings.from + ":" + (settings.to == Long.MAX_VALUE ? "" : settings.to));
    add(options, "--angle", angles.isEmpty() ? null : String.join(",", angles));
    if (settings.hold != null) {
      options.add(settings.hold ? "--hold" : "--no-hold");
    }
    return options;
  }

  private static void add(List<String> options, String name, @Nullable Object value) {
    if (value != null) {
      options.add(name);
      options.add(value.toString());
    }
  }
}
