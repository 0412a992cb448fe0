package org.clmd.core.control;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.mpc.Box;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Plant;

/**
 * Model predictive control. In each period it plans the inputs over a horizon, on the nonlinear
 * plant, and applies the first. A plan minimises ∫ Σ q (y − y₀)² + Σ r (u − u₀)² dt over the
 * plant's {@link Plant#readings}, where u₀ holds the target, plus what an LQR would spend after the
 * horizon. Angles count by the shortest turn.
 *
 * <p>It honours dead times and input curves, and follows hidden states by a {@link StateEstimator}.
 * It estimates a constant disturbance too, so that neither one nor an error of the model leaves a
 * steady offset. A design never changes, and serves any number of runs and threads.
 *
 * @since 1.1.0
 */
public final class Mpc implements Controller {
  /** The choices of a design. Setters return a changed copy, and refuse a wrong size or value. */
  public static final class Builder {
    /** In periods. Far fewer serve, as the cost goes on after the horizon. */
    static final int MAX_HORIZON = 10_000;

    final Plant plant;
    final double[] target;
    final double period;
    final int horizon;
    double[] q;
    double[] r;
    Box limits;
    Box bounds;
    double caution = 1;
    double disturbanceTime;
    long nanoseconds = Long.MAX_VALUE;
    Consumer<? super Step> listener = step -> {};

    private Builder(Plant plant, double[] target, double period, int horizon) {
      this.plant = plant;
      this.target = target.clone();
      this.period = period;
      this.horizon = horizon;
      q = Dense.tabulate(target.length, i -> 1);
      r = Dense.tabulate(plant.signals().inputCount(), j -> 1);
      limits = Box.unbounded(r.length);
      bounds = Box.unbounded(q.length);
    }

    private Builder with(Consumer<Builder> change) {
      Builder copy = new Builder(plant, target, period, horizon);
      copy.q = q;
      copy.r = r;
      copy.limits = limits;
      copy.bounds = bounds;
      copy.caution = caution;
      copy.disturbanceTime = disturbanceTime;
      copy.nanoseconds = nanoseconds;
      copy.listener = listener;
      change.accept(copy);
      return copy;
    }

    /** Sets the weight q of each reading, not all zero; the default is 1. */
    public Builder readingWeights(double... weights) {
      Checks.values("q", plant.readings(), weights);
      Arrays.stream(weights).forEach(weight -> Checks.nonNegative("each weight in q", weight));
      Checks.positive("the largest weight in q", Arrays.stream(weights).max().orElseThrow());
      return with(copy -> copy.q = weights.clone());
    }

    /** Sets the weight r of each input; the default is 1. */
    public Builder inputWeights(double... weights) {
      Checks.values("r", plant.signals().inputs(), weights);
      Arrays.stream(weights).forEach(weight -> Checks.positive("each weight in r", weight));
      return with(copy -> copy.r = weights.clone());
    }

    /** Sets bounds that no input ever passes. Any may be infinite, as all are by default. */
    public Builder inputBounds(double[] lower, double[] upper) {
      return with(copy -> copy.limits = box(plant.signals().inputs(), lower, upper));
    }

    /**
     * Sets soft bounds on the readings, which hold at the samples. Passing one by a hundredth of a
     * typical size costs as much as a typical error in every signal. Any may be infinite.
     */
    public Builder readingBounds(double[] lower, double[] upper) {
      return with(copy -> copy.bounds = box(plant.readings(), lower, upper));
    }

    private static Box box(List<String> names, double[] lower, double[] upper) {
      for (double[] side : List.of(lower, upper)) {
        if (side.length != names.size()) {
          throw new InvalidInputException(
              "give a bound for each of " + names + ", not " + Arrays.toString(side));
        }
      }
      for (int i = 0; i < lower.length; i++) {
        if (!(upper[i] - lower[i] >= 0)) {
          throw new InvalidInputException(
              "no value of "
                  + names.get(i)
                  + " lies between the lower bound "
                  + lower[i]
                  + " and the upper bound "
                  + upper[i]);
        }
      }
      return new Box(lower.clone(), upper.clone());
    }

    /**
     * Sets how much a plan prefers to stay where a model's data are. At the default of 1, being a
     * typical size outside them costs as much as a typical error in every reading; 0 turns it off.
     */
    public Builder caution(double weight) {
      return with(copy -> copy.caution = Checks.nonNegative("the caution", weight));
    }

    /**
     * Sets the time constant with which a disturbance is learned. The default is a quarter of the
     * horizon, and at least five periods. Infinity turns it off, and leaves a steady offset.
     */
    public Builder disturbanceTime(double time) {
      if (!(time >= period)) {
        throw new InvalidInputException(
            "the disturbance time must be at least the period, " + period + ", not " + time);
      }
      return with(copy -> copy.disturbanceTime = time);
    }

    /**
     * Sets how long a step may search before it answers with the best that it has. By default there
     * is no limit, and so runs repeat exactly.
     */
    public Builder timeLimit(Duration limit) {
      if (limit.isNegative() || limit.isZero()) {
        throw new InvalidInputException("the time limit must be positive, not " + limit);
      }
      return with(copy -> copy.nanoseconds = TimeUnit.NANOSECONDS.convert(limit));
    }

    /** Sets what is told of every step, also of those inside a prediction. */
    public Builder onStep(Consumer<? super Step> observer) {
      return with(copy -> copy.listener = observer);
    }

    /**
     * Designs for the {@link RestPoint#near nearest point that can be held}.
     *
     * @throws InvalidInputException if a dead time is over 10,000 periods, or the period over
     *     10,000 times the plant's fastest time constant
     * @throws NumericalException if the plant cannot rest near the target
     */
    public Mpc design() {
      return new Mpc(new MpcDesign(this));
    }
  }

  /** How a step ended. In each case its input is within the bounds. */
  public enum Status {
    /** The plan is a minimum of the cost. */
    SOLVED,
    /** The plan is the best that was found, but no minimum. The next step goes on from it. */
    UNCONVERGED,
    /** The time limit came first. The input is from the best plan so far, or else from the last. */
    OUT_OF_TIME,
    /** The plant could not be simulated from here. The input is the target's LQR, clipped. */
    FAILED
  }

  /** What one period decided. */
  public interface Step {
    /** Returns the inputs to hold until the next period. */
    double[] input();

    /** Returns how the search ended. */
    Status status();

    /** Returns what went wrong and what the input then is, unless the step was solved. */
    Optional<String> warning();
  }

  /**
   * One run of the controller. It remembers its plan and its estimates, so use it from one thread.
   */
  public interface Run extends ControlLaw {
    /**
     * Takes this period's readings, made just before the new input is applied. For a second-order
     * plant they may be the positions alone, if they are so throughout the run.
     *
     * <p>Where there is dead time, the first input is the one that comes nearest to holding the
     * plant where it is, and is taken to have been applied before.
     *
     * @throws InvalidInputException if their number is wrong or one is not finite, which leaves the
     *     run as it was
     * @throws CancellationException if this thread is interrupted
     */
    Step step(double... readings);

    @Override
    default double[] input(double t, double[] x) {
      return step(x).input();
    }
  }

  private final MpcDesign design;

  private Mpc(MpcDesign design) {
    this.design = design;
  }

  /**
   * Begins a design that takes a plant to these readings and holds it there.
   *
   * @param horizon how many periods each plan covers, from 1 to 10,000, after any dead time
   * @throws InvalidInputException if the plant has no input, or a size or value is wrong
   */
  public static Builder of(Plant plant, double[] target, double period, int horizon) {
    if (plant.signals().inputCount() == 0) {
      throw new InvalidInputException(
          "the plant has no input, so there is no controller to design");
    }
    Checks.values("the target", plant.readings(), target);
    if (horizon < 1 || horizon > Builder.MAX_HORIZON) {
      throw new InvalidInputException(
          "the horizon must be from 1 to " + Builder.MAX_HORIZON + " periods, not " + horizon);
    }
    return new Builder(plant, target, Checks.positive("the period", period), horizon);
  }

  @Override
  public double period() {
    return design.choices.period;
  }

  @Override
  public Run start() {
    return new MpcRun(design);
  }

  /** Returns the point that is held when there is no disturbance. */
  public RestPoint point() {
    return design.rest;
  }

  /** Returns reasons to distrust the design, such as a target that the bounds do not allow. */
  public List<String> warnings() {
    return design.warnings;
  }
}
