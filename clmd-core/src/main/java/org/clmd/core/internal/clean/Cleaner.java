package org.clmd.core.internal.clean;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.clean.FaultLog.Kind;

/**
 * Sets false readings aside and unwraps angles. Given the periods, each run is cleaned by itself.
 * Spikes and stuck stretches are judged by the samples near them; sentinels and clips also by their
 * run's range. Sound data come back as the same object.
 *
 * <p>Runs keep their rows, with two exceptions: an input cannot be marked as unmeasured, so where
 * it is unknown for more than a few rows, those are dropped and the run is split; and a run in
 * which a signal has no true reading at all is dropped.
 */
public final class Cleaner {
  private final Signals signals;
  private final double[] periods;
  private final FaultLog log;

  private Cleaner(Trajectories data, double[] periods) {
    signals = data.signals();
    this.periods = periods;
    log = new FaultLog(data.size() > 1);
  }

  /**
   * Cleans data in which the named states are angles, as is any other that plainly wraps.
   *
   * @throws InvalidInputException if a name is not a state's
   */
  public static Cleaned clean(Trajectories data, List<String> angles) {
    int[] named = angles.stream().mapToInt(name -> index(data.signals(), name)).toArray();
    double[] periods = periods(data);
    Cleaned cleaned = clean(data, periods);
    for (int i : named) {
      periods[i] = periods[i] > 0 ? periods[i] : AngleUnit.turn(cleaned.data(), i);
    }
    // A named angle may wrap too roughly to be recognised.
    boolean missed =
        IntStream.of(named).anyMatch(i -> cleaned.periods()[i] == 0 && jumps(data, i, periods[i]));
    return missed ? clean(data, periods) : new Cleaned(cleaned.data(), periods, cleaned.faults());
  }

  /** Cleans data whose periods are known: for each state a full turn, or 0 if it is no angle. */
  public static Cleaned clean(Trajectories data, double[] periods) {
    if (periods.length != data.signals().stateCount()) {
      throw new InvalidInputException(
          "there are " + periods.length + " periods for the states " + data.signals().states());
    }
    Cleaner cleaner = new Cleaner(data, periods);
    List<Trajectory> runs = new ArrayList<>();
    for (Trajectory run : data) {
      runs.addAll(cleaner.clean(run));
    }
    if (runs.isEmpty()) {
      // A piece of a stream may be dead throughout, and data cannot be empty.
      data.forEach(run -> runs.add(unmeasured(run)));
    }
    List<Fault> faults = cleaner.log.faults();
    return new Cleaned(
        faults.isEmpty() ? data : Trajectories.of(data.signals(), runs), periods.clone(), faults);
  }

  /** Returns for each state the turn at which it plainly wraps, or 0. */
  static double[] periods(Trajectories data) {
    return Dense.tabulate(data.signals().stateCount(), i -> wrappingTurn(data, i));
  }

  private static Trajectory unmeasured(Trajectory run) {
    Trajectory marked = run;
    for (int i = 0; i < run.stateCount(); i++) {
      marked = marked.withMeasured(i, k -> false);
    }
    return marked;
  }

  private static int index(Signals signals, String name) {
    List<String> states = signals.states();
    return states.contains(name)
        ? states.indexOf(name)
        : IntStream.range(0, states.size())
            .filter(i -> states.get(i).equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "the angle '" + name + "' is not one of the states " + states));
  }

  /** Returns the turn at which state i plainly wraps, or 0. */
  private static double wrappingTurn(Trajectories data, int i) {
    long degrees = 0;
    long radians = 0;
    for (Trajectory run : data) {
      if (jumps(run, i, Wraps.RADIANS)) {
        Series series = Series.ofState(run, run.times(), i);
        series = series.without(Sentinels.find(series.values));
        degrees += Wraps.evidence(series, Wraps.DEGREES);
        radians += Wraps.evidence(series, Wraps.RADIANS);
      }
    }
    return degrees > 0 ? Wraps.DEGREES : radians > 0 ? Wraps.RADIANS : 0;
  }

  private static boolean jumps(Trajectories data, int i, double turn) {
    return data.list().stream().anyMatch(run -> jumps(run, i, turn));
  }

  /** Returns whether state i ever moves over half a turn from one measurement to the next. */
  private static boolean jumps(Trajectory run, int i, double turn) {
    double last = Double.NaN;
    for (int k = 0; k < run.size(); k++) {
      if (run.measured(k, i)) {
        if (Math.abs(run.state(k, i) - last) > turn / 2) {
          return true;
        }
        last = run.state(k, i);
      }
    }
    return false;
  }

  private List<Trajectory> clean(Trajectory given) {
    double[] times = given.times();
    BitSet unknown = new BitSet();
    Trajectory run = given;
    for (int j = 0; j < run.inputCount(); j++) {
      run = cleanInput(run, times, j, unknown);
    }
    for (int i = 0; i < run.stateCount(); i++) {
      run = cleanState(run, times, i, unknown);
    }
    List<Trajectory> parts = new ArrayList<>();
    for (int from = unknown.nextClearBit(0); !unknown.isEmpty() && from < run.size(); ) {
      int to = unknown.nextSetBit(from) < 0 ? run.size() : unknown.nextSetBit(from);
      if (to - from > 1) {
        parts.add(run.slice(from, to));
      }
      from = unknown.nextClearBit(to);
    }
    return unknown.isEmpty() ? List.of(run) : parts;
  }

  /** Fills the sentinels of input j, and marks the rows where that is no better than a guess. */
  private Trajectory cleanInput(Trajectory run, double[] times, int j, BitSet unknown) {
    Series series = Series.of(run, times, k -> run.input(k, j));
    BitSet codes = Sentinels.find(series.values);
    if (codes.isEmpty()) {
      return run;
    }
    Series rest = setAside(Kind.SENTINEL, signals.inputs().get(j), series, codes);
    if (rest.size() == 0) {
      unknown.set(0, run.size());
      return run;
    }
    double[] filled = rest.filled(signals.hold());
    for (int from = codes.nextSetBit(0); from >= 0; ) {
      int to = codes.nextClearBit(from);
      if (to - from > Spikes.MAX_LENGTH) {
        unknown.set(from, to);
      }
      from = codes.nextSetBit(to);
    }
    return run.withInputs(
        Dense.tabulate(
            run.size(), run.inputCount(), (k, c) -> c == j ? filled[k] : run.input(k, c)));
  }

  private Trajectory cleanState(Trajectory run, double[] times, int i, BitSet unknown) {
    String name = signals.states().get(i);
    Series series = Series.ofState(run, times, i);
    int measured = series.size();
    series = setAside(Kind.SENTINEL, name, series, Sentinels.find(series.values));
    if (periods[i] > 0 && Wraps.withinTurn(series, periods[i])) {
      series = series.wrappingAt(periods[i]);
    }
    Flats flats = new Flats(series);
    if (signals.secondOrder()) {
      // Smoothing leaves ripples that pass for noise beside a true rest. The raw positions were
      // judged before that, and a false one has no velocity.
      int velocity = signals.stateCount() / 2 + i % (signals.stateCount() / 2);
      Series rows = series;
      flats.acquit(k -> run.measured(rows.row(k), velocity));
    }
    log.add(Kind.CLIPPED, name, series, flats.clipped);
    log.add(Kind.STUCK, name, series, flats.stuck);
    flats.stuck.or(flats.clipped);
    series = series.without(flats.stuck);
    series = setAside(Kind.SPIKE, name, series, Spikes.find(series));
    BitSet wraps = new BitSet();
    if (series.period > 0) {
      series = Wraps.unwrap(series, wraps);
      log.add(Kind.WRAP, name, series, wraps);
    }
    if (series.size() == measured && wraps.isEmpty()) {
      return run;
    }
    if (series.size() == 0) {
      unknown.set(0, run.size());
      return run;
    }
    double[] filled = series.filled(false);
    Matrix states =
        Dense.tabulate(
            run.size(), run.stateCount(), (k, c) -> c == i ? filled[k] : run.state(k, c));
    return run.withStates(states).withMeasured(i, series.rows()::get);
  }

  private Series setAside(Kind kind, String name, Series series, BitSet marked) {
    log.add(kind, name, series, marked);
    return series.without(marked);
  }
}
