package org.clmd.core.internal.clean;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.internal.signal.Velocities;

/**
 * Gives position-only data their velocities. Those are estimated from the cleaned positions, since
 * smoothing would smear a spike or a wrap; the positions keep their faults, for a fit to name.
 */
public final class Positions {
  private Positions() {}

  public static Trajectories withVelocities(Trajectories positions) {
    Signals signals = Velocities.append(positions.signals());
    double[] periods = Cleaner.periods(positions);
    return Trajectories.of(
        signals,
        Execution.parallel().map(positions.list(), run -> withVelocities(run, periods)).stream()
            .flatMap(List::stream)
            .toList());
  }

  /** Returns the parts of a run between its gaps, given each position's period or 0. */
  public static List<Trajectory> withVelocities(Trajectory run, double[] periods) {
    double[] times = run.times();
    return Cleaner.clean(Trajectories.of(run), periods).data().list().stream()
        .flatMap(cleaned -> Gaps.split(cleaned).stream())
        .map(
            cleaned -> {
              int first = Arrays.binarySearch(times, cleaned.time(0));
              return complete(run.slice(first, first + cleaned.size()), cleaned);
            })
        .toList();
  }

  private static Trajectory complete(Trajectory raw, Trajectory cleaned) {
    int n = raw.stateCount();
    Trajectory smooth = Velocities.append(cleaned);
    Trajectory result =
        raw.withStates(
            Dense.tabulate(
                raw.size(),
                2 * n,
                (k, i) ->
                    i >= n
                        ? smooth.state(k, i)
                        : cleaned.measured(k, i)
                            ? smooth.state(k, i) + (raw.state(k, i) - cleaned.state(k, i))
                            : raw.state(k, i)));
    for (int i = 0; i < n && !cleaned.fullyMeasured(); i++) {
      int position = i;
      result = result.withMeasured(n + i, k -> cleaned.measured(k, position));
    }
    return result;
  }
}
