package org.clmd.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.runs.LongLayout;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** One pass over every column of numbers in some files, which forgives cells that are not. */
final class Survey {
  /** A column with a name like these holds whatever its file is named for. */
  private static final Pattern NAMELESS = Pattern.compile("(?i)_?value|val|data|reading");

  private static final Pattern GROUP =
      Pattern.compile("(?i)(run|trial|experiment|episode|batch|traj)[_ ]?(id|no|number)?");
  private static final int MAX_TAGS = 16_384;

  /** After this many cells that are no numbers, a column is taken for text. */
  private static final int MAX_BAD = 100;

  /** By name; files with the same columns share them. */
  final Map<String, ColumnTally> tallies = new LinkedHashMap<>();

  /** Whether every file has times, or a step was given. */
  boolean timed = true;

  /** Columns that seem to be the time and the group, though the defaults do not find them. */
  @Nullable String stamps;

  @Nullable String group;

  /** The unit that the time column's name hints at, or "". */
  String hint = "";

  private final ReadSettings settings;
  private final ColumnChoice choice;
  private final Consumer<String> findings;

  Survey(List<DataFile> files, ReadSettings settings) {
    this.settings = settings;
    choice = settings.columns;
    findings = settings.warnings;
    for (DataFile file : files) {
      try (Source source = file.open(settings.dialect(), choice.wanted())) {
        add(source, files.size() > 1);
      }
    }
  }

  private void add(Source source, boolean severalFiles) {
    Table table = source.table();
    Columns columns = source.columns();
    List<String> names = columns.names();
    Optional<LongLayout> layout =
        LongLayout.of(table, columns, choice)
            .filter(found -> choice.stateKeys(columns).stream().noneMatch(columns::has));
    int[] values =
        layout.map(found -> new int[] {found.value()}).orElseGet(() -> source.signals(choice));
    int lone = severalFiles && layout.isEmpty() ? source.loneSignal(choice) : -1;
    boolean byFile =
        lone >= 0 && (!columns.hasHeader() || NAMELESS.matcher(names.get(lone)).matches());
    int common = choice.commonTime(columns);
    int[] chosen = byFile ? new int[] {lone} : values;
    int[] times =
        Arrays.stream(chosen)
            .map(
                c ->
                    choice.step().isPresent()
                        ? -1
                        : byFile && !columns.hasHeader() ? 0 : timeOf(columns, c, common))
            .toArray();
    timed &= choice.step().isPresent() || Arrays.stream(times).anyMatch(c -> c >= 0);
    for (int c = names.size() - 1; c >= 0; c--) {
      stamps = !timed && table.content(c) == Table.Content.STAMPS ? names.get(c) : stamps;
      group =
          choice.groupOf(columns) < 0 && GROUP.matcher(names.get(c)).matches()
              ? names.get(c)
              : group;
    }
    Map<String, Long> uses =
        names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    List<ColumnTally> own = new ArrayList<>();
    for (int c : layout.isPresent() ? new int[0] : chosen) {
      boolean usable = !names.get(c).isEmpty() && uses.getOrDefault(names.get(c), 0L) == 1;
      String name = byFile ? source.file().stem() : usable ? names.get(c) : Integer.toString(c + 1);
      own.add(tally(name, columns.shortName(c).equals(names.get(c)) ? "" : columns.shortName(c)));
    }
    if (chosen.length > 0) {
      new Pass(source, chosen, times, own, layout.orElse(null)).run();
    }
  }

  /** A column's own time serves, unless the user named the one that all share. */
  private int timeOf(Columns columns, int column, int common) {
    return columns.ownTime(column) < 0 || (choice.time != null && common >= 0)
        ? common
        : columns.ownTime(column);
  }

  private ColumnTally tally(String name, String label) {
    return tallies.computeIfAbsent(name, key -> new ColumnTally(name, label));
  }

  /** The reading of one table. */
  private final class Pass {
    private final Table table;
    private final int[] values;
    private final int[] times;
    private final TimeScale[] scales;
    private final List<ColumnTally> own;
    private final @Nullable LongLayout layout;
    private final int groupColumn;
    private final int[] bad;
    private long row;

    Pass(
        Source source,
        int[] values,
        int[] times,
        List<ColumnTally> own,
        @Nullable LongLayout layout) {
      table = source.table();
      this.values = values;
      this.times = times;
      this.own = own;
      this.layout = layout;
      groupColumn = choice.groupOf(source.columns());
      bad = new int[source.columns().names().size()];
      scales = new TimeScale[bad.length];
      Arrays.stream(times)
          .filter(c -> c >= 0)
          .distinct()
          .forEach(c -> scales[c] = TimeScale.of(source, c, settings));
      if (times[0] >= 0) {
        hint = scales[times[0]].notes().getOrDefault("unit", "").replaceFirst("^s$", "");
      }
    }

    void run() {
      table.selectRagged(
          IntStream.concat(Arrays.stream(times), Arrays.stream(values))
              .filter(c -> c >= 0)
              .distinct()
              .toArray());
      tallies.values().forEach(ColumnTally::restart);
      String followed = null;
      for (RowRange rows = new RowRange(table, settings); rows.next(); row++) {
        String label = groupColumn < 0 ? "" : table.text(groupColumn);
        followed = followed == null ? label : followed;
        double time = Double.NaN;
        for (int i = 0; i < values.length; i++) {
          time = i > 0 && times[i] == times[i - 1] ? time : time(times[i]);
          double value = cell(values[i], false);
          if (!Double.isNaN(value) && (layout == null || tallies.size() < MAX_TAGS)) {
            ColumnTally tally = layout == null ? own.get(i) : tally(table.text(layout.tag()), "");
            tally.addRange(value);
            // Runs may be interleaved, so the rhythm is that of the first.
            if (label.equals(followed)) {
              tally.addNext(time, value);
            }
          }
        }
      }
    }

    private double time(int column) {
      return column < 0
          ? row * choice.step().orElse(Double.NaN)
          : scales[column].apply(cell(column, true));
    }

    private double cell(int column, boolean isTime) {
      try {
        return bad[column] > MAX_BAD
            ? Double.NaN
            : isTime ? table.time(column) : table.number(column);
      } catch (InvalidInputException e) {
        if (bad[column]++ == 0) {
          findings.accept(String.valueOf(e.getMessage()));
        }
        return Double.NaN;
      }
    }
  }
}
