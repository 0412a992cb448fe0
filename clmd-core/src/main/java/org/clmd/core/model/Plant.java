package org.clmd.core.model;

import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Differences;

/** A control-affine system dx/dt = f(x) + g(x) u, learned or known. */
public interface Plant {
  /** The right-hand side of a known plant. */
  @FunctionalInterface
  interface Equations {
    /** Writes f(x) + g(x) u into {@code rate}. */
    void field(double[] x, double[] u, double[] rate);
  }

  /** Returns a known plant, to simulate it or compare it with a model. */
  static Plant of(Signals signals, Equations equations) {
    return new Plant() {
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
    };
  }

  /** Returns the names of the states and inputs. */
  Signals signals();

  /** Writes f(x) + g(x) u into {@code rate}, of length n. A model allocates nothing here. */
  void field(double[] x, double[] u, double[] rate);

  /** Returns f(x) + g(x) u. */
  default double[] field(double[] x, double[] u) {
    double[] rate = new double[signals().stateCount()];
    field(x, u, rate);
    return rate;
  }

  /** Returns f(x). */
  default double[] drift(double[] x) {
    return field(x, new double[signals().inputCount()]);
  }

  /** Returns g(x), n × m. */
  default double[][] inputMatrix(double[] x) {
    double[] drift = drift(x);
    double[][] g = new double[drift.length][signals().inputCount()];
    for (int j = 0; j < signals().inputCount(); j++) {
      double[] u = new double[signals().inputCount()];
      u[j] = 1;
      double[] rate = field(x, u);
      for (int i = 0; i < drift.length; i++) {
        g[i][j] = rate[i] - drift[i];
      }
    }
    return g;
  }

  /**
   * Returns A and B at (x, u): analytic for a model whose kernels have gradients, or else by
   * differences.
   */
  default Linearization linearize(double[] x, double[] u) {
    double[][] b = inputMatrix(x);
    return new Linearization(Differences.jacobian(at -> field(at, u), x, coverage().scales()), b);
  }

  /** Returns the region where this plant can be trusted, which for a known plant is everywhere. */
  default Coverage coverage() {
    return new Everywhere(signals().stateCount(), signals().inputCount());
  }

  /** Closes the loop u = μ(x). This is cheap, and one plant serves any number of laws. */
  default ClosedLoop closeLoop(Feedback feedback) {
    return new Composition(this, feedback);
  }

  /** Closes the loop u = law(t, x), as f(x) + g(x) u unless the law is a {@link Feedback}. */
  default ClosedLoop closeLoop(ControlLaw law) {
    return law instanceof Feedback feedback ? closeLoop(feedback) : new Composition(this, law);
  }
}
