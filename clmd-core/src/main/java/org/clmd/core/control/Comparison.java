package org.clmd.core.control;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;

/**
 * Runs many laws on one plant, in parallel, and ranks them by its {@link Plant#readings}. Each run
 * is measured at 1001 even times. Setters return a changed copy, and throw {@link
 * InvalidInputException} for a wrong size or value.
 */
public final class Comparison {
  private static final int STEPS = 1000;
  private static final int EVALUATIONS = 100_000;

  /** A run of this many time constants leaves a loop that is no slower than its plant at rest. */
  private static final double TIME_CONSTANTS = 10;

  /** A loop damps an oscillation within about this many radians of it. */
  private static final double RADIANS = 3;

  /** A mode this much slower than the states usually move is an integrator, and sets no time. */
  private static final double INTEGRATOR = 30;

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

  private final Sizes sizes;
  private final double[] x0;
  private final double until;
  private final double[] target;
  private final double[] q;
  private final double[] r;
  private final Execution execution;

  private Comparison(
      Sizes sizes,
      double[] x0,
      double until,
      double[] target,
      double[] q,
      double[] r,
      Execution execution) {
    Plant plant = sizes.plant;
    Checks.state(plant.signals(), x0);
    Checks.values("the target", plant.readings(), target);
    Checks.values("q", plant.readings(), q);
    Checks.values("r", plant.signals().inputs(), r);
    DoubleStream.concat(Arrays.stream(q), Arrays.stream(r))
        .forEach(weight -> Checks.nonNegative("a weight", weight));
    this.sizes = sizes;
    this.x0 = x0.clone();
    this.until = Checks.positive("until", until);
    this.target = target.clone();
    this.q = q.clone();
    this.r = r.clone();
    this.execution = execution;
  }

  /**
   * Compares runs from the state x0 at time 0 up to {@code until}, towards readings of zero and
   * with unit weights. {@link RestPoint#start} gives x0 for a plant that hides its states.
   */
  public static Comparison of(Plant plant, double[] x0, double until) {
    int p = plant.readings().size();
    return new Comparison(
        new Sizes(plant),
        x0,
        until,
        new double[p],
        Dense.tabulate(p, i -> 1),
        Dense.tabulate(plant.signals().inputCount(), j -> 1),
        FittedModel.executionOf(plant));
  }

  /**
   * Returns a round time in which a decent loop around this plant settles from x0: ten of its
   * slowest time constants there, and ten dead times.
   *
   * @since 1.1.0
   */
  public static double timeSpan(Plant plant, double[] x0) {
    Checks.state(plant.signals(), x0);
    Sizes sizes = new Sizes(plant);
    double[] rates = sizes.rates(x0);
    double crossing =
        IntStream.range(0, x0.length)
            .mapToDouble(i -> sizes.states[i] / rates[i])
            .max()
            .orElseThrow();
    double slowest =
        LinearLoop.eigenvalues(Matrix.of(plant.linearize(x0, sizes.meanInput()).a())).stream()
            .mapToDouble(mode -> 1 / Math.max(Math.abs(mode.re()), mode.abs() / RADIANS))
            .map(time -> time > INTEGRATOR * crossing ? crossing : time)
            .max()
            .orElseThrow();
    return new BigDecimal(TIME_CONSTANTS * (slowest + sizes.longestDelay()))
        .round(new MathContext(1))
        .doubleValue();
  }

  /** Sets the readings that the laws should reach. An angle may reach it on any turn. */
  public Comparison target(double... readings) {
    return new Comparison(sizes, x0, until, readings, q, r, execution);
  }

  /** Sets the cost's weight q on each reading. */
  public Comparison stateWeights(double... weights) {
    return new Comparison(sizes, x0, until, target, weights, r, execution);
  }

  /** Sets the cost's weight r on each of the m inputs. */
  public Comparison inputWeights(double... weights) {
    return new Comparison(sizes, x0, until, target, q, weights, execution);
  }

  /**
   * Sets the number of threads. The default is the model's own setting.
   *
   * @since 1.1.0
   */
  public Comparison threads(int count) {
    return new Comparison(sizes, x0, until, target, q, r, execution.withThreads(count));
  }

  /** Returns the laws' performances, best first. Runs that diverge or stop come last. */
  public List<Performance> rank(List<? extends ControlLaw> laws, Measure measure) {
    return rankControllers(
        laws.stream().map(law -> StateSpaceController.of(law, 0)).toList(), measure);
  }

  /**
   * Does the same for controllers with a state or a period.
   *
   * @since 1.1.0
   */
  public List<Performance> rankControllers(
      List<? extends Controller> controllers, Measure measure) {
    double[] times = Dense.tabulate(STEPS + 1, k -> until * k / STEPS);
    ToDoubleFunction<Performance> value =
        switch (measure) {
          case COST -> Performance::cost;
          case SETTLING_TIME -> Performance::settlingTime;
          case OVERSHOOT -> Performance::overshoot;
          case PEAK_INPUT -> Performance::peakInput;
        };
    Lazy<double[]> rates = new Lazy<>(() -> sizes.rates(x0));
    return execution
        .map(
            IntStream.range(0, controllers.size()).boxed().toList(),
            i -> run(i, controllers.get(i), times, rates))
        .stream()
        .sorted(Comparator.comparingDouble(value).thenComparingDouble(Performance::cost))
        .toList();
  }

  private Performance run(int index, Controller controller, double[] times, Lazy<double[]> rates) {
    Integration settings =
        sizes
            .integration(1e-7, 100)
            .maxEvaluations(EVALUATIONS + sizes.evaluations(controller, until));
    try {
      Prediction path = sizes.plant.closeLoop(controller).predict(x0, times, settings);
      int last = path.reason().isEmpty() ? path.size() - 1 : 0;
      double[] x = path.state(last);
      double[] u = path.arrivingInput(last);
      return new Performance(
          index, path, errors(path), q, r, () -> rest(controller, rates.get(), x, u));
    } catch (NumericalException e) {
      return new Performance(index, String.valueOf(e.getMessage()));
    }
  }

  private Matrix errors(Prediction path) {
    double[] turns = sizes.turns();
    // An angle aims at the turn on which it ends, so that its error never jumps.
    double[] end = path.reading(path.size() - 1);
    double[] aim =
        Dense.tabulate(
            end.length,
            i -> turns[i] > 0 ? end[i] - Sizes.wrap(end[i] - target[i], turns[i]) : target[i]);
    return Matrix.of(
        IntStream.range(0, path.size())
            .mapToObj(k -> Linear.sum(path.reading(k), -1, aim))
            .toArray(double[][]::new));
  }

  /** Searches for the equilibrium from where a run ended, or if it failed, from where it began. */
  private Optional<Equilibrium> rest(
      Controller controller, double[] rates, double[] x, double[] u) {
    if (!(controller instanceof StateSpaceController declared) || !declared.timeInvariant()) {
      return Optional.empty();
    }
    try {
      SteadyLoop loop = new SteadyLoop(sizes, rates, declared, x);
      return new EquilibriumSearch(loop).from(x, u).map(w -> new Equilibrium(loop, w, execution));
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }
}
