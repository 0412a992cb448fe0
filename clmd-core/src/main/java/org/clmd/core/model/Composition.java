package org.clmd.core.model;

import org.clmd.core.internal.algebra.Checks;

/** The closed loop f(x) + g(x) law(t, x). */
final class Composition implements ClosedLoop {
  private final Plant plant;
  private final ControlLaw law;

  @SuppressWarnings(
      "ThreadLocalUsage") // A law may itself evaluate other loops, so each has its own.
  private final ThreadLocal<double[]> input;

  Composition(Plant plant, ControlLaw law) {
    this.plant = plant;
    this.law = law;
    int m = plant.signals().inputCount();
    input = ThreadLocal.withInitial(() -> new double[m]);
  }

  @Override
  public Plant plant() {
    return plant;
  }

  @Override
  public ControlLaw law() {
    return law;
  }

  @Override
  public void field(double t, double[] x, double[] rate) {
    Checks.state(plant.signals(), x);
    double[] u = input.get();
    law.input(t, x, u);
    Checks.lawResult(u, x);
    plant.field(x, u, rate);
  }
}
