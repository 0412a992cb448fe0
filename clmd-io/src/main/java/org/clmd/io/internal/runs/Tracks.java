package org.clmd.io.internal.runs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.door.Require;
import org.clmd.io.internal.table.Clock;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.TimeColumn;
import org.jspecify.annotations.Nullable;

/**
 * Collects signals that have their own times, to be joined: from several files, from the tags of a
 * long table, or from columns that each have a time column. They are held in memory.
 */
public final class Tracks {
  private static final int MAX_TAGS = 16_384;
  private static final int ROWS_PER_CHECK = 1 << 12;

  /** The heap that a sample needs until it is part of a trajectory, in doubles. */
  private static final int PER_SAMPLE = 12;

  private final ColumnChoice choice;
  private final @Nullable TimeUnit unit;
  private final Consumer<String> warnings;
  private final Map<String, Track> tracks = new LinkedHashMap<>();
  private final List<String> sources = new ArrayList<>();

  /** The first table's clock, its unit in seconds, and its names, which the join takes over. */
  private @Nullable Clock clock;

  private double clockUnit;
  private String timeName = "t";
  private String groupName = "";
  private long samples;

  /** Starts with no signal. The unit is that of all time columns, if the user gave one. */
  public Tracks(ColumnChoice choice, @Nullable TimeUnit unit, Consumer<String> warnings) {
    this.choice = choice;
    this.unit = unit;
    this.warnings = warnings;
  }

  /** Returns the file that has given this signal, if one has. */
  public Optional<String> sourceOf(String name) {
    return Optional.ofNullable(tracks.get(name)).map(track -> track.source);
  }

  /** Reads the given columns, under the given names. */
  public void addColumns(Table table, Columns columns, Map<String, Integer> chosen) {
    int[] values = chosen.values().stream().mapToInt(c -> c).toArray();
    int[] times = Arrays.stream(values).map(c -> timeOf(columns, c)).toArray();
    List<Track> added = chosen.keySet().stream().map(name -> track(table, name)).toList();
    table.selectRagged(
        IntStream.concat(Arrays.stream(times), Arrays.stream(values))
            .filter(c -> c >= 0)
            .toArray());
    int group = choice.groupOf(columns);
    while (table.next()) {
      String label = group < 0 ? "" : table.text(group);
      double time = Double.NaN;
      for (int i = 0; i < values.length; i++) {
        time = times[i] < 0 || (i > 0 && times[i] == times[i - 1]) ? time : table.time(times[i]);
        add(table, added.get(i), label, time, table.number(values[i]));
      }
    }
    adopt(table, columns, times[0], added);
  }

  /** Reads the wanted tags of a long table. The others are only named. */
  public void addTags(Table table, Columns columns, LongLayout layout, Predicate<String> wanted) {
    int time = timeOf(columns, layout.value());
    table.select(IntStream.of(time, layout.value()).filter(c -> c >= 0).toArray());
    int group = choice.groupOf(columns);
    Map<String, Boolean> tags = new LinkedHashMap<>();
    long bad = 0;
    while (table.next()) {
      String tag = table.text(layout.tag());
      Track track = track(table, tag);
      if (tags.computeIfAbsent(tag, wanted::test)) {
        boolean isBad = layout.isBad(table);
        bad += isBad ? 1 : 0;
        add(
            table,
            track,
            group < 0 ? "" : table.text(group),
            time < 0 ? Double.NaN : table.time(time),
            isBad ? Double.NaN : table.number(layout.value()));
      }
      if (tags.size() > MAX_TAGS) {
        throw new InvalidInputException(
            table.source() + " has more than 16,384 tags; export just the signals");
      }
    }
    if (bad > 0) {
      warnings.accept(table.source() + ": dropped " + bad + " readings of bad quality");
    }
    adopt(table, columns, time, List.copyOf(tracks.values()));
  }

  private int timeOf(Columns columns, int column) {
    if (choice.step().isPresent()) {
      return -1;
    }
    int time = choice.timeOf(columns, column);
    if (time < 0 && (columns.hasHeader() || columns.names().size() != 2)) {
      throw columns.missing(
          "no time for " + columns.names().get(column),
          "name it with --time, or give the step with --dt");
    }
    return Math.max(0, time);
  }

  private Track track(Table table, String name) {
    return tracks.computeIfAbsent(name, key -> new Track(name, table.source(), table.places()));
  }

  private void add(Table table, Track track, String group, double time, double value) {
    // With a step in place of times, samples are paired by their count.
    RowBuffer earlier = track.groups.get(group);
    double count = earlier == null ? 0 : earlier.size();
    track.add(group, choice.step().isPresent() ? count : time, value, table.rowNumber());
    if (!Double.isNaN(value) && ++samples % ROWS_PER_CHECK == 0) {
      Require.heap(
          (double) PER_SAMPLE * (samples + 8L * tracks.size() * track.groups.size()),
          "joining the signals of " + table.source() + " beyond " + table.place(),
          "put them in the columns of one table, which can be streamed");
      Execution.serial().report(0);
    }
  }

  private void adopt(Table table, Columns columns, int time, List<Track> added) {
    sources.add(table.source());
    String name = time < 0 || !columns.hasHeader() ? "t" : columns.shortName(time);
    TimeUnit own =
        unit != null
            ? unit
            : TimeColumn.statedUnit(name)
                .or(() -> choice.note("time-unit").flatMap(TimeColumn::unit))
                .orElse(TimeUnit.SECONDS);
    double seconds = table.clock().hasStamps() ? 1 : TimeColumn.seconds(1, own);
    if (clock == null) {
      clock = table.clock();
      clockUnit = seconds;
      timeName = choice.time != null && TimeColumn.statedUnit(name).isEmpty() ? choice.time : name;
      int group = choice.groupOf(columns);
      groupName = group < 0 ? "" : choice.group != null ? choice.group : columns.names().get(group);
    }
    double offset =
        table.clock() == clock ? 0 : table.clock().after(seconds, clock, clockUnit) / clockUnit;
    for (Track track : added) {
      track.offset = offset;
      track.scale = seconds / clockUnit;
    }
  }

  /** Returns the join of what was added, which must be something. */
  public Table table() {
    if (clock == null) {
      throw new IllegalStateException("there is nothing to join");
    }
    return new JoinedTable(
        sources, List.copyOf(tracks.values()), timeName, groupName, clock, warnings);
  }
}
