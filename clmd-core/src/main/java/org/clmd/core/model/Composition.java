package org.clmd.core.model;

import java.util.Arrays;
import org.clmd.core.internal.algebra.Checks;

/** The closed loop f(x) + g(x) law(t, x). */
final class Composition implements ClosedLoop {
  private final Plant plant;
  private final ControlLaw law;
  private final boolean hidden;

  @SuppressWarnings(
      "ThreadLocalUsage") // A law may itself evaluate other loops, so each has its own.
  private final ThreadLocal<double[]> input;

  Composition(Plant plant, ControlLaw law) {
    this.plant = plant;
    this.law = law;
    hidden = plant.hidesStates();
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
    if (hidden) {
      Arrays.fill(u, 0);
      boolean[] instant = new boolean[u.length];
      Arrays.fill(instant, true);
      FeedThrough.settle(plant, x, u, instant, y -> command(t, y, new double[u.length]));
    } else {
      command(t, x, u);
    }
    plant.field(x, u, rate);
  }

  private double[] command(double t, double[] y, double[] u) {
    law.input(t, y, u);
    Checks.lawResult(u, y);
    return u;
  }
}
