package org.clmd.io.internal.runs;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.clmd.api.InvalidInputException;

/** Counts what was mended in one file's times, for a warning of each kind. */
public final class Mends {
  /** Where more than this share of rows is at fault, the time or the group is the wrong column. */
  static final double MAX_SHARE = 0.3;

  enum Kind {
    TWICE("dropped %s written twice"),
    REPEAT("%s had the time of the row before, and took its place"),
    STEP("%s had the time of the row before and marked a step, where the trajectory is split"),
    LATE("sorted %s that came out of order"),
    STRAY("dropped %s with a time far from those beside it"),
    RESTART("a new run begins at %s where the clock restarts"),
    REVERSED("reversed %s that came newest first");

    private final String wording;

    Kind(String wording) {
      this.wording = wording;
    }
  }

  private record Tally(long count, long first) {}

  private final String source;
  private final LongFunction<String> places;
  private final boolean grouped;
  private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);

  /** The rows that have no time. */
  long timeless;

  public Mends(String source, LongFunction<String> places, boolean grouped) {
    this.source = source;
    this.places = places;
    this.grouped = grouped;
  }

  void add(Kind kind, long rowNumber, int count) {
    tallies.merge(
        kind,
        new Tally(count, rowNumber),
        (old, more) -> new Tally(old.count + more.count, old.first));
  }

  public void report(Consumer<String> warnings) {
    tallies.forEach(
        (kind, tally) ->
            warnings.accept(
                source
                    + ": "
                    + kind.wording.replace(
                        "%s", tally.count + (tally.count == 1 ? " row" : " rows"))
                    + (tally.count == 1 ? " (" : " (the first at ")
                    + places.apply(tally.first)
                    + ")"));
  }

  InvalidInputException beyondMending(RowBuffer rows, int k, boolean repeats) {
    String written = Double.toString(rows.time(k)).replaceFirst("\\.0$", "");
    return new InvalidInputException(
        source
            + ", "
            + places.apply(rows.number(k))
            + ": "
            + disorder(written, repeats, grouped)
            + (repeats ? "; if the stamps are coarser than the rows, give the step with --dt" : "")
            + " (too many rows are so for clmd to mend them)");
  }

  /** Returns the complaint about a time that repeats or goes back. */
  public static String disorder(String time, boolean repeats, boolean grouped) {
    return "time "
        + time
        + (repeats ? " repeats the one before" : " is earlier than the one before")
        + "; drop or sort such rows"
        + (grouped ? "" : ", or name the column that tells runs apart with --group");
  }

  /** Returns the warning about dropped rows. */
  public static String droppedWarning(long dropped, long total) {
    return "dropped "
        + dropped
        + " of "
        + total
        + " rows that have an empty or NaN cell or stand alone; trajectories are split there";
  }
}
