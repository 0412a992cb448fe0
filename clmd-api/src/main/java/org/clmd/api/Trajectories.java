package org.clmd.api;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** M ≥ 1 runs of one plant. They may differ in length, rate and start time. */
public final class Trajectories implements Iterable<Trajectory> {
  private final Signals signals;
  private final List<Trajectory> runs;

  private Trajectories(Signals signals, List<Trajectory> runs) {
    this.signals = signals;
    this.runs = List.copyOf(runs);
  }

  /** Collects runs under default names; see {@link #of(Signals, List)}. */
  public static Trajectories of(Trajectory... runs) {
    return of(List.of(runs));
  }

  /** Collects runs under default names; see {@link #of(Signals, List)}. */
  public static Trajectories of(List<Trajectory> runs) {
    requireSome(runs);
    return of(Signals.of(runs.get(0).stateCount(), runs.get(0).inputCount()), runs);
  }

  /**
   * Collects runs of the given signals. An unnamed run is named by its position, from 1.
   *
   * @throws InvalidInputException if there is no run or one does not match the signals
   */
  public static Trajectories of(Signals signals, List<Trajectory> runs) {
    requireSome(runs);
    List<Trajectory> named = new ArrayList<>(runs.size());
    for (Trajectory given : runs) {
      Trajectory run =
          given.name().isEmpty() ? given.named(Integer.toString(named.size() + 1)) : given;
      if (run.stateCount() != signals.stateCount() || run.inputCount() != signals.inputCount()) {
        throw new InvalidInputException(
            "trajectory "
                + run.name()
                + " has "
                + run.stateCount()
                + " states and "
                + run.inputCount()
                + " inputs, but the plant has "
                + signals
                + "; give every trajectory the same columns");
      }
      named.add(run);
    }
    return new Trajectories(signals, named);
  }

  private static void requireSome(List<Trajectory> runs) {
    if (runs.isEmpty()) {
      throw new InvalidInputException("there are no trajectories; give at least one");
    }
  }

  /** Returns the same runs with each input held constant from one sample to the next. */
  public Trajectories withHold() {
    return new Trajectories(signals.withHold(true), runs);
  }

  /** Returns the names and the manner of recording. */
  public Signals signals() {
    return signals;
  }

  /** Returns the runs as an unmodifiable list. */
  public List<Trajectory> list() {
    return runs;
  }

  /** Returns M. */
  public int size() {
    return runs.size();
  }

  /** Returns run i, from 0. */
  public Trajectory get(int i) {
    return runs.get(i);
  }

  /** Returns P, the number of samples in all runs. */
  public long sampleCount() {
    return runs.stream().mapToLong(Trajectory::size).sum();
  }

  @Override
  public Iterator<Trajectory> iterator() {
    return runs.iterator();
  }
}
