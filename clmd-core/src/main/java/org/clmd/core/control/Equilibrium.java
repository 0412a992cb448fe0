package org.clmd.core.control;

import java.util.Comparator;
import java.util.List;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;

/** A state at which a closed loop rests. */
public final class Equilibrium {
  /** Real parts within this share of the fastest rate are too small for a learned model to sign. */
  private static final double MARGINAL = 1e-6;

  private final double[] state;
  private final List<Complex> eigenvalues;

  Equilibrium(double[] state, Matrix jacobian) {
    this.state = state;
    eigenvalues = eigenvalues(jacobian);
  }

  static List<Complex> eigenvalues(Matrix a) {
    return Plugins.backend("java").eigen(a, Execution.serial()).values().stream()
        .sorted(Comparator.comparingDouble(value -> -value.re()))
        .toList();
  }

  /** Returns a copy of the state. */
  public double[] state() {
    return state.clone();
  }

  /** Returns the eigenvalues of the loop's Jacobian there, largest real part first. */
  public List<Complex> eigenvalues() {
    return eigenvalues;
  }

  /** Returns whether every eigenvalue has a clearly negative real part. */
  public boolean stable() {
    return eigenvalues.get(0).re() < -MARGINAL * fastestRate();
  }

  /** Returns whether the largest real part is too near zero to tell stable from unstable. */
  public boolean marginal() {
    return Math.abs(eigenvalues.get(0).re()) <= MARGINAL * fastestRate();
  }

  double fastestRate() {
    return eigenvalues.stream().mapToDouble(Complex::abs).max().orElseThrow();
  }
}
