package org.clmd.io.internal.runs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.Clock;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.Table;

/**
 * Signals joined on time: a row for each time at which a selected one has a sample, with the others
 * blank. Its columns are the time, the signals, and the group if there is one.
 */
final class JoinedTable implements Table {
  /**
   * Times that agree to this share of their size differ only by how they were summed or printed.
   */
  private static final double SAME = 1e-11;

  /** One run: its group, and the samples of each selected signal. */
  private record Run(String group, List<RowBuffer> samples) {}

  private final List<String> sources;
  private final List<Track> tracks;
  private final List<String> names = new ArrayList<>();
  private final Clock clock;
  private final Consumer<String> warnings;
  private final Deque<Run> runs = new ArrayDeque<>();
  private final double[] row;
  private int[] selected = {};
  private int[] next = {};
  private String group = "";
  private long number;

  JoinedTable(
      List<String> sources,
      List<Track> tracks,
      String timeName,
      String groupName,
      Clock clock,
      Consumer<String> warnings) {
    this.sources = sources;
    this.tracks = tracks;
    this.clock = clock;
    this.warnings = warnings;
    names.add(timeName);
    tracks.forEach(track -> names.add(track.name));
    if (!groupName.isEmpty()) {
      names.add(groupName);
    }
    row = new double[1 + tracks.size()];
  }

  @Override
  public String source() {
    return sources.size() > 2
        ? sources.get(0) + " and " + (sources.size() - 1) + " more files"
        : String.join(" and ", sources);
  }

  @Override
  public Columns open(Predicate<String> wanted) {
    return new Columns(source(), names, true, names, column -> 0, "");
  }

  @Override
  public Content content(int column) {
    return column > tracks.size()
        ? Content.TEXT
        : column == 0 && clock.hasStamps() ? Content.STAMPS : Content.NUMBERS;
  }

  @Override
  public boolean isJoined() {
    return true;
  }

  @Override
  public void select(int[] columns) {
    selected =
        Arrays.stream(columns)
            .filter(c -> c > 0 && c <= tracks.size())
            .map(c -> c - 1)
            .distinct()
            .toArray();
    next = new int[selected.length];
    Set<String> groups = new LinkedHashSet<>();
    List<Mends> mends = new ArrayList<>();
    for (int t : selected) {
      Track track = tracks.get(t);
      groups.addAll(track.groups.keySet());
      mends.add(
          new Mends(
              track.source + ", " + Cells.quote(track.name),
              track.places,
              track.groups.size() > 1));
    }
    groups.forEach(label -> addRuns(label, mends));
    mends.forEach(each -> each.report(warnings));
  }

  /** Where the clock restarts, the signals' runs are paired in order. */
  private void addRuns(String label, List<Mends> mends) {
    List<List<RowBuffer>> parts = new ArrayList<>();
    for (int s = 0; s < selected.length; s++) {
      parts.add(
          Ordering.of(
              tracks.get(selected[s]).groups.getOrDefault(label, new RowBuffer(2)), mends.get(s)));
    }
    int count = parts.stream().mapToInt(List::size).max().orElse(0);
    if (parts.stream().anyMatch(own -> !own.isEmpty() && own.size() != count)) {
      throw new InvalidInputException(
          source()
              + ": the clock restarts more often for one signal than for another, so they cannot be joined; name the column that tells runs apart with --group");
    }
    for (int r = 0; r < count; r++) {
      int part = r;
      runs.add(
          new Run(
              label,
              parts.stream()
                  .map(own -> own.isEmpty() ? new RowBuffer(2) : own.get(part))
                  .toList()));
    }
  }

  @Override
  public boolean next() {
    for (Run run = runs.peek(); run != null; run = runs.peek()) {
      double time = Double.POSITIVE_INFINITY;
      for (int s = 0; s < selected.length; s++) {
        time = Math.min(time, nextTime(run, s));
      }
      if (Double.isFinite(time)) {
        take(run, time);
        return true;
      }
      runs.remove();
      Arrays.fill(next, 0);
    }
    return false;
  }

  private double nextTime(Run run, int s) {
    Track track = tracks.get(selected[s]);
    RowBuffer samples = run.samples.get(s);
    return next[s] < samples.size()
        ? track.offset + track.scale * samples.time(next[s])
        : Double.POSITIVE_INFINITY;
  }

  private void take(Run run, double time) {
    group = run.group;
    row[0] = time;
    // The first signal that has a sample, a state if any, gives the row its place.
    for (int s = selected.length - 1; s >= 0; s--) {
      row[1 + selected[s]] = Double.NaN;
      if (nextTime(run, s) - time
          <= SAME * (Math.abs(time) + Math.abs(tracks.get(selected[s]).offset))) {
        RowBuffer samples = run.samples.get(s);
        row[1 + selected[s]] = samples.get(next[s], 1);
        number = samples.number(next[s]++) * tracks.size() + selected[s];
      }
    }
  }

  @Override
  public double number(int column) {
    if (column >= row.length) {
      throw new InvalidInputException(
          source()
              + ": "
              + Cells.quote(names.get(column))
              + " tells the runs apart, and is no signal");
    }
    return row[column];
  }

  @Override
  public double time(int column) {
    return number(column);
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public String text(int column) {
    return column < row.length ? Double.toString(row[column]) : group;
  }

  @Override
  public long rowNumber() {
    return number;
  }

  @Override
  public LongFunction<String> places() {
    List<LongFunction<String>> wordings = tracks.stream().map(track -> track.places).toList();
    List<String> files =
        tracks.stream().map(track -> sources.size() > 1 ? " of " + track.source : "").toList();
    return code -> {
      int track = (int) (code % wordings.size());
      return wordings.get(track).apply(code / wordings.size()) + files.get(track);
    };
  }
}
