package org.example.periodic;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.KernelProvider;

/** Offers {@link PeriodicKernel} by name. */
public final class PeriodicProvider implements KernelProvider {
  @Override
  public String name() {
    return "periodic";
  }

  @Override
  public String description() {
    return "periodic:RHO,ANGLES is a Gaussian whose first ANGLES states (1 if left out) are angles";
  }

  @Override
  public Kernel create(double... p) {
    double angles = p.length == 2 ? p[1] : 1;
    if (p.length < 1 || p.length > 2 || !(p[0] > 0) || angles < 0 || angles != Math.rint(angles)) {
      throw new InvalidInputException(
          "write periodic:RHO,ANGLES, with a positive RHO and a whole ANGLES");
    }
    return new PeriodicKernel(p[0], (int) angles);
  }
}
