package org.example.periodic;

import java.util.Optional;
import org.clmd.api.Kernel;
import org.clmd.api.Spec;

/**
 * exp(−Σ d² / ρ), where d is the chord between two angles for the first states, and the plain
 * difference for the rest.
 */
record PeriodicKernel(double rho, int angles) implements Kernel {
  @Override
  public double value(double[] x, double[] y) {
    double squares = 0;
    for (int i = 0; i < x.length; i++) {
      double d = i < angles ? 2 * Math.sin((x[i] - y[i]) / 2) : x[i] - y[i];
      squares += d * d;
    }
    return Math.exp(-squares / rho);
  }

  @Override
  public Optional<Spec> spec() {
    return Optional.of(Spec.of("periodic", rho, angles));
  }
}
