package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Plant;

/**
 * An LQR design as it is deployed: with a state estimator where states are hidden, with the inputs
 * that are still under way where there is dead time, and on request sampled and with integral
 * action. It minimises ∫ Σ q (y − y₀)² + Σ r (u − u₀)² dt over the plant's {@link Plant#readings}.
 *
 * @since 1.1.0
 */
public final class Regulator {
  /** The choices of a design. Setters return a changed copy, and refuse a wrong size or value. */
  public static final class Builder {
    final Plant plant;
    final double[] target;
    double[] q;
    double[] r;
    double period;
    boolean integral;
    double integralTime;

    private Builder(Plant plant, double[] target) {
      this.plant = plant;
      this.target = target.clone();
      q = Dense.tabulate(target.length, i -> 1);
      r = Dense.tabulate(plant.signals().inputCount(), j -> 1);
    }

    private Builder with(Consumer<Builder> change) {
      Builder copy = new Builder(plant, target);
      copy.q = q;
      copy.r = r;
      copy.period = period;
      copy.integral = integral;
      copy.integralTime = integralTime;
      change.accept(copy);
      return copy;
    }

    /** Sets the weight q of each reading; the default is 1. */
    public Builder readingWeights(double... weights) {
      Checks.values("q", plant.readings(), weights);
      Arrays.stream(weights).forEach(weight -> Checks.nonNegative("each weight in q", weight));
      return with(copy -> copy.q = weights.clone());
    }

    /** Sets the weight r of each input; the default is 1. */
    public Builder inputWeights(double... weights) {
      Checks.values("r", plant.signals().inputs(), weights);
      Arrays.stream(weights).forEach(weight -> Checks.positive("each weight in r", weight));
      return with(copy -> copy.r = weights.clone());
    }

    /**
     * Sets the time between samples. The default is continuous, but hidden states and dead time
     * need a period, which is then a round fraction of the plant's own pace.
     */
    public Builder period(double time) {
      return with(copy -> copy.period = Checks.positive("the period", time));
    }

    /**
     * Adds integral action on up to one reading for each input: the most heavily weighted that the
     * inputs can hold. Its time is twice the slowest time constant of the loop without it.
     */
    public Builder integral() {
      return with(copy -> copy.integral = true);
    }

    /** Adds integral action whose weight is q / time². */
    public Builder integral(double time) {
      return integral()
          .with(copy -> copy.integralTime = Checks.positive("the integral time", time));
    }

    /**
     * Designs at the {@link RestPoint#near nearest point that can be held}.
     *
     * @throws InvalidInputException if the plant has no input, or a dead time is over 100 periods
     * @throws NumericalException if the point cannot be held or stabilised
     */
    public Regulator design() {
      return new Regulator(new RegulatorDesign(this));
    }
  }

  private final RegulatorDesign design;
  private final LinearController controller;
  private final Equilibrium equilibrium;
  private final Lazy<List<String>> warnings;

  private Regulator(RegulatorDesign design) {
    this.design = design;
    controller = design.controller();
    equilibrium = design.point.under(controller);
    if (!(equilibrium.eigenvalues().get(0).re() < 0)) {
      throw design.point.badWeights();
    }
    warnings = new Lazy<>(() -> design.point.warnings(equilibrium));
  }

  /**
   * Begins a design that holds a plant at these readings.
   *
   * @throws InvalidInputException if they are not as many as the plant's
   */
  public static Builder at(Plant plant, double... readings) {
    Checks.values("the point", plant.readings(), readings);
    return new Builder(plant, readings);
  }

  /** Returns the point that is held. */
  public RestPoint point() {
    return design.point.rest;
  }

  /** Returns K of u = u₀ − K (x − x₀) − ..., m × n. Dead time adds terms in the past inputs. */
  public double[][] gain() {
    return design.gain().toArray();
  }

  /** Returns the gain of −∫ (y − y₀) dt, with a column for each reading; zeros with no integral. */
  public double[][] integralGain() {
    return design.integralGain().toArray();
  }

  /**
   * Returns, where states are hidden, the n × p gain L at which the Kalman filter settles at the
   * point: each sample moves the estimate by L times the outputs' error. Besides the plant's noise
   * it expects a disturbance of 3% of each input's typical size, which is what a regulator is for.
   */
  public Optional<double[][]> estimatorGain() {
    return design.estimatorGain().map(Matrix::toArray);
  }

  /** Returns the whole controller, from the readings to the inputs. */
  public LinearController controller() {
    return controller;
  }

  /**
   * Returns the same gains acting on a {@link StateEstimator}, which follows hidden states further
   * from the point than L does. Where states are measured, it is the {@link #controller}.
   */
  public Controller extended() {
    return design.estimatorGain().isEmpty()
        ? controller
        : Controller.sampled(controller.period(), design::extendedLaw);
  }

  /** Returns the loop at the point: its eigenvalues, margins and share of stable models. */
  public Equilibrium equilibrium() {
    return equilibrium;
  }

  /** Returns reasons to distrust the design, such as a point that was moved or an unsure model. */
  public List<String> warnings() {
    return warnings.get();
  }
}
