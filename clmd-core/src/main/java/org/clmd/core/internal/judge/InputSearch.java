package org.clmd.core.internal.judge;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.propose.DeadTimes;
import org.clmd.core.internal.propose.Grid;
import org.clmd.core.internal.propose.InputCurves;
import org.clmd.core.internal.refine.Refiner;

/** Finds dead times and input curves. Neither problem is convex, so each has two starts. */
public final class InputSearch {
  /** Steps given to each start before the better goes on. */
  private static final int HEAT = 4;

  /** Dead times are first guessed on a grid with this many rows in a window. */
  private static final int ROWS_PER_WINDOW = 8;

  private InputSearch() {}

  /** Returns a first guess at each input's dead time, in windows. */
  public static double[] guessDelays(Log log) {
    int merged = Math.max(1, log.stepsPerWindow() / ROWS_PER_WINDOW);
    return DeadTimes.guess(
        Grid.of(
            log.runs(),
            log.frame(),
            log.step(),
            merged,
            new double[log.frame().signals().inputCount()]));
  }

  /** Returns the estimate with its dead times free, from the guess or from where they are. */
  public static Estimate withDelays(Log log, Refiner refiner, Estimate estimate) {
    double[] guess = guessDelays(log);
    Stream<double[]> starts =
        Arrays.equals(guess, estimate.delays())
            ? Stream.of(guess)
            : Stream.of(estimate.delays(), guess);
    return best(
        refiner, starts.map(delays -> estimate.in(estimate.structure().withDelays(delays, true))));
  }

  /** Returns the estimate with input curves, from straight lines or from squares. */
  public static Estimate withCurves(Log log, Refiner refiner, Estimate estimate) {
    return best(
        refiner,
        Stream.of(false, true)
            .map(
                even ->
                    estimate.in(
                        estimate
                            .reached()
                            .withCurves(InputCurves.about(log.runs(), log.frame(), even)))));
  }

  private static Estimate best(Refiner refiner, Stream<Estimate> starts) {
    return starts
        .map(start -> refiner.byLikelihood(start, HEAT))
        .min(Comparator.comparingDouble(Refiner.Result::deviance))
        .orElseThrow()
        .estimate();
  }
}
