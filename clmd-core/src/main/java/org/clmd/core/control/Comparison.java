package org.clmd.core.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;

/**
 * Runs many laws on one plant, in parallel, and ranks them. Each run is measured at 1001 even
 * times. Setters return a changed copy, and throw {@link InvalidInputException} for a wrong size or
 * value.
 */
public final class Comparison {
  private static final int STEPS = 1000;
  private static final Integration INTEGRATION =
      Integration.defaults().tolerance(1e-7).bound(100).maxEvaluations(100_000);

  /** What to rank by, least first. Ties go to the lower cost. */
  public enum Measure {
    /** {@link Performance#cost}. */
    COST,
    /** {@link Performance#settlingTime}. */
    SETTLING_TIME,
    /** {@link Performance#overshoot}. */
    OVERSHOOT,
    /** {@link Performance#peakInput}. */
    PEAK_INPUT
  }

  private final Plant plant;
  private final double[] x0;
  private final double until;
  private final double[] target;
  private final double[] q;
  private final double[] r;

  private Comparison(
      Plant plant, double[] x0, double until, double[] target, double[] q, double[] r) {
    Checks.state(plant.signals(), x0);
    Checks.values("the target", plant.signals().states(), target);
    Checks.values("q", plant.signals().states(), q);
    Checks.values("r", plant.signals().inputs(), r);
    DoubleStream.concat(Arrays.stream(q), Arrays.stream(r))
        .forEach(weight -> Checks.nonNegative("a weight", weight));
    this.plant = plant;
    this.x0 = x0.clone();
    this.until = Checks.positive("until", until);
    this.target = target.clone();
    this.q = q.clone();
    this.r = r.clone();
  }

  /**
   * Compares runs from x0 at time 0 up to {@code until}, towards the origin and with unit weights.
   */
  public static Comparison of(Plant plant, double[] x0, double until) {
    int n = plant.signals().stateCount();
    return new Comparison(
        plant,
        x0,
        until,
        new double[n],
        Dense.tabulate(n, i -> 1),
        Dense.tabulate(plant.signals().inputCount(), j -> 1));
  }

  /** Sets the state that the laws should reach. */
  public Comparison target(double... state) {
    return new Comparison(plant, x0, until, state, q, r);
  }

  /** Sets the cost's weight q on each of the n states. */
  public Comparison stateWeights(double... weights) {
    return new Comparison(plant, x0, until, target, weights, r);
  }

  /** Sets the cost's weight r on each of the m inputs. */
  public Comparison inputWeights(double... weights) {
    return new Comparison(plant, x0, until, target, q, weights);
  }

  /** Returns the laws' performances, best first. Runs that diverge or stop come last. */
  public List<Performance> rank(List<? extends ControlLaw> laws, Measure measure) {
    double[] times = Dense.tabulate(STEPS + 1, k -> until * k / STEPS);
    ToDoubleFunction<Performance> value =
        switch (measure) {
          case COST -> Performance::cost;
          case SETTLING_TIME -> Performance::settlingTime;
          case OVERSHOOT -> Performance::overshoot;
          case PEAK_INPUT -> Performance::peakInput;
        };
    return Execution.parallel()
        .map(IntStream.range(0, laws.size()).boxed().toList(), i -> run(i, laws.get(i), times))
        .stream()
        .sorted(Comparator.comparingDouble(value).thenComparingDouble(Performance::cost))
        .toList();
  }

  private Performance run(int index, ControlLaw law, double[] times) {
    try {
      return new Performance(
          index, plant.closeLoop(law).predict(x0, times, INTEGRATION), target, q, r);
    } catch (NumericalException e) {
      return new Performance(index, String.valueOf(e.getMessage()));
    }
  }
}
