package org.clmd.core.internal.field;

import java.util.List;
import java.util.Optional;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.NoiseModel;
import org.clmd.core.model.Plant;

/** {@link Dynamics} as a plant that checks its arguments: a model, or one drawn from its doubt. */
public class LearnedPlant implements Plant {
  private final Signals signals;
  private final Dynamics dynamics;
  private final Coverage coverage;

  public LearnedPlant(Signals signals, Dynamics dynamics, Coverage coverage) {
    this.signals = signals;
    this.dynamics = dynamics;
    this.coverage = coverage;
  }

  public final Dynamics dynamics() {
    return dynamics;
  }

  @Override
  public final Signals signals() {
    return signals;
  }

  @Override
  public final Coverage coverage() {
    return coverage;
  }

  @Override
  public final void field(double[] x, double[] u, double[] rate) {
    Checks.state(signals, x);
    Checks.input(signals, u);
    Checks.output(signals, rate);
    dynamics.field(x, u, rate);
    Checks.result(rate, x);
  }

  @Override
  public final double[][] inputMatrix(double[] x) {
    Checks.state(signals, x);
    return dynamics.inputMatrix(x).toArray();
  }

  @Override
  public final Linearization linearize(double[] x, double[] u) {
    Checks.state(signals, x);
    Checks.input(signals, u);
    return dynamics.linearize(x, u, coverage.scales());
  }

  @Override
  public final List<String> outputs() {
    return dynamics.readout().isPresent()
        ? dynamics.readout().get().names()
        : Plant.super.outputs();
  }

  @Override
  public final void output(double[] x, double[] u, double[] y) {
    Checks.state(signals, x);
    Checks.input(signals, u);
    dynamics.output(x, u, y);
    Checks.result(y, x);
  }

  @Override
  public final boolean hidesStates() {
    return dynamics.readout().isPresent();
  }

  @Override
  public final double[] delays() {
    return dynamics.delays().clone();
  }

  @Override
  public final double[] periods() {
    return dynamics.angles().periods().clone();
  }

  @Override
  public final Optional<NoiseModel> noise() {
    return dynamics.noise();
  }
}
