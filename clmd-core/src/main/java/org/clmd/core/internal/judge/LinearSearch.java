package org.clmd.core.internal.judge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.propose.Grid;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.propose.Subspace;
import org.clmd.core.internal.refine.Refiner;

/** Refines the best of several starts of a linear model with hidden states. */
public final class LinearSearch {
  /** Steps given to each start before the best goes on. */
  private static final int HEAT = 3;

  /** A subspace looks back this many rows at least, and this many for each state of an output. */
  private static final int MIN_PAST = 10;

  private static final int PAST_PER_STATE = 3;
  private static final int MAX_PAST = 80;

  /** Bounds the cost of the subspace's regression. */
  private static final int MAX_REGRESSORS = 480;

  /** A second subspace has this many rows in a window, and so sees slow modes through the noise. */
  private static final int COARSE_ROWS_PER_WINDOW = 3;

  /**
   * How the inputs reach the outputs.
   *
   * @param delays in windows
   * @param direct whether there is a feed-through
   */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  public record Family(double[] delays, boolean freeDelays, boolean direct) {
    public static Family of(Estimate estimate) {
      return new Family(
          estimate.delays(),
          estimate.structure().freeDelays(),
          HiddenStates.isDirect(estimate.structure()));
    }
  }

  private final Log log;
  private final Refiner refiner;
  private final Map<List<Object>, Subspace> subspaces = new HashMap<>();

  public LinearSearch(Log log, Refiner refiner) {
    this.log = log;
    this.refiner = refiner;
  }

  /**
   * Returns the most likely start of an order, after a few steps.
   *
   * @param stable whether the plant is known to be stable
   * @param others further starts
   */
  public Estimate start(int order, Family family, boolean stable, List<Estimate> others) {
    List<Estimate> starts = new ArrayList<>(others);
    int coarse = Math.max(2, log.stepsPerWindow() / COARSE_ROWS_PER_WINDOW);
    for (int merged :
        order <= HiddenStates.MAX_FULL_ORDER ? new int[] {1, coarse} : new int[] {1}) {
      Subspace subspace = subspace(order, family, merged);
      if (subspace.highestOrder() >= order) {
        starts.add(
            fitted(
                HiddenStates.linear(
                    log.frame(), subspace, order, family.direct, stable, log.backend()),
                family));
      }
    }
    if (starts.isEmpty()) {
      starts.add(fitted(HiddenStates.lags(log.frame(), order, family.direct), family));
    }
    return starts.size() == 1
        ? starts.get(0)
        : starts.stream()
            .map(start -> refiner.byLikelihood(start, HEAT))
            .min(Comparator.comparingDouble(Refiner.Result::deviance))
            .orElseThrow()
            .estimate();
  }

  private Estimate fitted(Estimate start, Family family) {
    return refiner.inputWeights(
        start.in(start.structure().withDelays(family.delays, family.freeDelays)));
  }

  private Subspace subspace(int order, Family family, int merged) {
    Frame frame = log.frame();
    int past = MIN_PAST;
    while (past < MAX_PAST && past * frame.measured() < PAST_PER_STATE * order) {
      past *= 2;
    }
    int lags = Math.min(past, MAX_REGRESSORS / (frame.measured() + frame.signals().inputCount()));
    // Within a row, a smooth or averaged input always acts in part.
    boolean direct = family.direct || merged > 1 || !frame.signals().hold();
    double step = log.step() / frame.window();
    double[] delays =
        Arrays.stream(family.delays).map(delay -> step * Math.rint(delay / step)).toArray();
    return subspaces.computeIfAbsent(
        List.of(lags, merged, direct, Arrays.toString(delays)),
        key ->
            new Subspace(
                Grid.of(log.runs(), frame, log.step(), merged, delays),
                lags,
                direct,
                log.backend()));
  }
}
