package org.clmd.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;

/**
 * A plant given by its equations, with all that a model can have. Setters return a changed copy,
 * and throw {@link InvalidInputException} for a wrong size or value.
 *
 * @since 1.1.0
 */
public final class KnownPlant implements Plant {
  /** What a plant's sensors read. */
  @FunctionalInterface
  public interface Sensors {
    /** Writes h(x) + D u into y. */
    void output(double[] x, double[] u, double[] y);
  }

  private final Signals signals;
  private final Equations equations;
  private Everywhere coverage;
  private double[] delays;
  private double[] periods;
  private List<String> outputs;
  private Optional<Sensors> sensors = Optional.empty();
  private Optional<NoiseModel> noise = Optional.empty();

  private KnownPlant(Signals signals, Equations equations) {
    this.signals = signals;
    this.equations = equations;
    coverage = Everywhere.of(signals);
    delays = Plant.super.delays();
    periods = Plant.super.periods();
    outputs = Plant.super.outputs();
  }

  /** Returns a plant with no dead time or angle, whose states are measured. */
  public static KnownPlant of(Signals signals, Equations equations) {
    return new KnownPlant(signals, equations);
  }

  private KnownPlant with(Consumer<KnownPlant> change) {
    KnownPlant copy = new KnownPlant(signals, equations);
    copy.coverage = coverage;
    copy.delays = delays;
    copy.periods = periods;
    copy.outputs = outputs;
    copy.sensors = sensors;
    copy.noise = noise;
    change.accept(copy);
    return copy;
  }

  /**
   * Sets the box in which the states work. It gives their typical sizes, and is where equilibria
   * are sought. The plant is still trusted outside it.
   */
  public KnownPlant withRange(double[] lower, double[] upper) {
    requireRange(signals.states(), lower, upper);
    return with(copy -> copy.coverage = coverage.withStates(lower, upper));
  }

  /** Sets the inputs' usual range, which gives their typical sizes. The default is ±1. */
  public KnownPlant withInputRange(double[] lower, double[] upper) {
    requireRange(signals.inputs(), lower, upper);
    return with(copy -> copy.coverage = coverage.withInputs(lower, upper));
  }

  private static void requireRange(List<String> names, double[] lower, double[] upper) {
    Checks.values("the lower end", names, lower);
    Checks.values("the upper end", names, upper);
    for (int i = 0; i < lower.length; i++) {
      Checks.positive("the width of the range of " + names.get(i), upper[i] - lower[i]);
    }
  }

  /** Sets each input's dead time. */
  public KnownPlant withDelays(double... times) {
    double[] checked = nonNegative("the list of dead times", signals.inputs(), times);
    return with(copy -> copy.delays = checked);
  }

  /** Sets for each state a full turn in its own unit, or 0 if it is no angle. */
  public KnownPlant withPeriods(double... turns) {
    double[] checked = nonNegative("the list of turns", signals.states(), turns);
    return with(copy -> copy.periods = checked);
  }

  private static double[] nonNegative(String what, List<String> names, double[] values) {
    Checks.values(what, names, values);
    Arrays.stream(values).forEach(value -> Checks.nonNegative("each of " + what, value));
    return values.clone();
  }

  /** Hides the states behind named outputs, which are then all that laws see. */
  public KnownPlant withOutputs(List<String> names, Sensors map) {
    List<String> checked = Signals.of(names, signals.inputs()).states();
    return with(
        copy -> {
          copy.outputs = checked;
          copy.sensors = Optional.of(map);
        });
  }

  /** Sets the noise that a state estimator assumes. */
  public KnownPlant withNoise(NoiseModel model) {
    return with(copy -> copy.noise = Optional.of(model));
  }

  @Override
  public Signals signals() {
    return signals;
  }

  @Override
  public void field(double[] x, double[] u, double[] rate) {
    Checks.state(signals, x);
    Checks.input(signals, u);
    equations.field(x, u, rate);
    Checks.result(rate, x);
  }

  @Override
  public List<String> outputs() {
    return outputs;
  }

  @Override
  public void output(double[] x, double[] u, double[] y) {
    Checks.state(signals, x);
    if (sensors.isPresent()) {
      sensors.get().output(x, u, y);
      Checks.result(y, x);
    } else {
      Plant.super.output(x, u, y);
    }
  }

  @Override
  public boolean hidesStates() {
    return sensors.isPresent();
  }

  @Override
  public double[] delays() {
    return delays.clone();
  }

  @Override
  public double[] periods() {
    return periods.clone();
  }

  @Override
  public Optional<NoiseModel> noise() {
    return noise;
  }

  @Override
  public Coverage coverage() {
    return coverage;
  }
}
