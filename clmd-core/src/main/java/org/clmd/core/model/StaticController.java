package org.clmd.core.model;

import java.util.Optional;

/** A law as a controller with no state. */
record StaticController(ControlLaw law, double period) implements StateSpaceController {
  @Override
  public double[] initialState(double t, double[] y) {
    return new double[0];
  }

  @Override
  public double[] input(double t, double[] z, double[] y) {
    return law.input(t, y);
  }

  @Override
  public double[] update(double t, double[] z, double[] y) {
    return z;
  }

  @Override
  public boolean timeInvariant() {
    return law instanceof Feedback;
  }

  @Override
  public double[] breakpoints() {
    return law.breakpoints();
  }

  @Override
  public Optional<ControlLaw> staticLaw() {
    return period == 0 ? Optional.of(law) : Optional.empty();
  }
}
