package org.clmd.core.model;

import org.clmd.core.internal.algebra.Linear;

/** A controller with a law added to its inputs. */
record ControllerSum(StateSpaceController controller, ControlLaw law)
    implements StateSpaceController {
  @Override
  public double period() {
    return controller.period();
  }

  @Override
  public double[] initialState(double t, double[] y) {
    return controller.initialState(t, y);
  }

  @Override
  public double[] input(double t, double[] z, double[] y) {
    double[] own = controller.input(t, z, y);
    double[] added = new double[own.length];
    law.input(t, y, added);
    return Linear.sum(own, 1, added);
  }

  @Override
  public double[] update(double t, double[] z, double[] y) {
    return controller.update(t, z, y);
  }

  @Override
  public boolean timeInvariant() {
    return controller.timeInvariant() && law instanceof Feedback;
  }

  @Override
  public double[] breakpoints() {
    return Stops.sorted(Linear.join(controller.breakpoints(), law.breakpoints()));
  }
}
