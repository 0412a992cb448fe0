package org.clmd.core.internal.clean;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.clmd.api.Trajectory;

/** Counts faults by kind and signal, and words them. */
final class FaultLog {
  /** As many places as a reader of one line of text takes in. */
  private static final int MAX_NAMED = 6;

  enum Kind {
    SPIKE,
    SENTINEL,
    STUCK,
    CLIPPED,
    WRAP
  }

  private record Key(Kind kind, String signal) {}

  private static final class Tally {
    /** The first few, by run. */
    final Map<String, List<String>> places = new LinkedHashMap<>();

    long cells;
    long stretches;
    double firstValue;
  }

  private final boolean severalRuns;
  private final Map<Key, Tally> tallies = new LinkedHashMap<>();

  FaultLog(boolean severalRuns) {
    this.severalRuns = severalRuns;
  }

  /** Notes the marked samples of a series. */
  void add(Kind kind, String signal, Series series, BitSet marked) {
    for (int from = marked.nextSetBit(0); from >= 0; ) {
      int to = marked.nextClearBit(from);
      Tally tally = tallies.computeIfAbsent(new Key(kind, signal), key -> new Tally());
      if (tally.stretches++ == 0) {
        tally.firstValue = series.values[from];
      }
      tally.cells += to - from;
      if (tally.stretches <= MAX_NAMED) {
        tally
            .places
            .computeIfAbsent(series.run.name(), run -> new ArrayList<>())
            .add(place(series.run, series.row(from), series.row(to - 1)));
      }
      from = marked.nextSetBit(to);
    }
  }

  private static String place(Trajectory run, int first, int last) {
    return run.place(first) + (last > first ? " to " + run.place(last) : "");
  }

  List<Fault> faults() {
    return tallies.entrySet().stream().map(e -> fault(e.getKey(), e.getValue())).toList();
  }

  private Fault fault(Key key, Tally tally) {
    long unnamed = tally.stretches - MAX_NAMED;
    String where =
        tally.places.entrySet().stream()
                .map(
                    run ->
                        String.join(", ", run.getValue())
                            + (severalRuns ? " of run " + run.getKey() : ""))
                .collect(Collectors.joining(", "))
            + (unnamed > 0 ? " and " + unnamed + " more" : "");
    String value = plain(tally.firstValue);
    String what =
        switch (key.kind) {
          case SPIKE -> tally.stretches == 1 ? "has a spike" : "has spikes";
          case SENTINEL -> "has a code for no reading (" + value + ")";
          case STUCK -> "is stuck";
          case CLIPPED -> "is clipped (" + value + ")";
          case WRAP -> "wraps like an angle";
        };
    String done =
        key.kind == Kind.WRAP
            ? "it is unwrapped"
            : tally.cells + (tally.cells == 1 ? " reading is" : " readings are") + " set aside";
    return new Fault(
        key.kind.name().toLowerCase(Locale.ROOT),
        key.signal,
        tally.cells,
        key.signal + " " + what + " at " + where + "; " + done);
  }

  private static String plain(double value) {
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(value) < 1e10 ? exact.toPlainString() : exact.toString();
  }
}
