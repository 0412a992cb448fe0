package org.clmd.core.internal.signal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/** Completes position-only data with estimated velocities. */
public final class Velocities {
  private Velocities() {}

  public static Signals append(Signals positions) {
    if (positions.secondOrder()) {
      throw new InvalidInputException("these data have their velocities already");
    }
    List<String> states =
        Stream.concat(
                positions.states().stream(), positions.states().stream().map(name -> name + "_dot"))
            .toList();
    return Signals.of(states, positions.inputs())
        .withHold(positions.hold())
        .withNotes(positions.notes())
        .withSecondOrder(true);
  }

  /** Smooths a run that has no gaps. */
  public static Trajectory append(Trajectory run) {
    int n = run.stateCount();
    List<Matrix> smoothed =
        IntStream.range(0, n).mapToObj(i -> Smoother.choose(run, i).apply(run, i)).toList();
    return Trajectory.of(
        run.name(),
        run.times(),
        Dense.tabulate(run.size(), 2 * n, (k, i) -> smoothed.get(i % n).get(i / n, k)),
        Dense.tabulate(run.size(), run.inputCount(), run::input));
  }
}
