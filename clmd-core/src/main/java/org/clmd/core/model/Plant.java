package org.clmd.core.model;

import java.util.List;
import java.util.Optional;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Differences;

/**
 * A system dx/dt = f(x) + g(x) u with outputs y = h(x) + D u, learned or known.
 *
 * <p>An input may have a dead time and a static curve. Every method here takes it as it arrives:
 * after its dead time, and before its curve, which is part of the field.
 */
public interface Plant {
  /** The right-hand side of a known plant. */
  @FunctionalInterface
  interface Equations {
    /** Writes f(x) + g(x) u into {@code rate}. */
    void field(double[] x, double[] u, double[] rate);
  }

  /**
   * Returns a known plant, to simulate it or compare it with a model. A {@link KnownPlant} can also
   * be given ranges, dead times and outputs.
   */
  static Plant of(Signals signals, Equations equations) {
    return KnownPlant.of(signals, equations);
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
    return new Linearization(
        Differences.jacobian(at -> field(at, u), x, coverage().scales()),
        Differences.jacobian(at -> field(x, at), u, coverage().inputScales()));
  }

  /**
   * Returns the names of the p measured outputs: by default the states, or the positions of a
   * second-order plant.
   *
   * @since 1.1.0
   */
  default List<String> outputs() {
    return signals().measuredStates();
  }

  /**
   * Writes h(x) + D u into y, of length p.
   *
   * @since 1.1.0
   */
  default void output(double[] x, double[] u, double[] y) {
    System.arraycopy(x, 0, y, 0, y.length);
  }

  /**
   * Returns h(x) + D u.
   *
   * @since 1.1.0
   */
  default double[] output(double[] x, double[] u) {
    double[] y = new double[outputs().size()];
    output(x, u, y);
    return y;
  }

  /**
   * Returns whether the states are coordinates of the plant's own, so that laws, starts and targets
   * speak of the outputs. If not, the outputs are the first p states.
   *
   * @since 1.1.0
   */
  default boolean hidesStates() {
    List<String> states = signals().states();
    List<String> outputs = outputs();
    return outputs.size() > states.size() || !outputs.equals(states.subList(0, outputs.size()));
  }

  /**
   * Returns the names of what a law sees: the states, or the outputs if the states are hidden.
   *
   * @since 1.1.0
   */
  default List<String> readings() {
    return hidesStates() ? outputs() : signals().states();
  }

  /**
   * Returns the values of the {@link #readings}.
   *
   * @since 1.1.0
   */
  default double[] reading(double[] x, double[] u) {
    return hidesStates() ? output(x, u) : x.clone();
  }

  /**
   * Returns each input's dead time.
   *
   * @since 1.1.0
   */
  default double[] delays() {
    return new double[signals().inputCount()];
  }

  /**
   * Returns for each state a full turn in its own unit, or 0 if it is no angle.
   *
   * @since 1.1.0
   */
  default double[] periods() {
    return new double[signals().stateCount()];
  }

  /**
   * Returns the noise that drives the states and blurs the outputs, if it is known.
   *
   * @since 1.1.0
   */
  default Optional<NoiseModel> noise() {
    return Optional.empty();
  }

  /** Returns the region where this plant can be trusted, which for a known plant is everywhere. */
  default Coverage coverage() {
    return Everywhere.of(signals());
  }

  /** Closes the loop u = μ(x). This is cheap, and one plant serves any number of laws. */
  default ClosedLoop closeLoop(Feedback feedback) {
    return new Composition(this, feedback);
  }

  /** Closes the loop u = law(t, x), as f(x) + g(x) u unless the law is a {@link Feedback}. */
  default ClosedLoop closeLoop(ControlLaw law) {
    return law instanceof Feedback feedback ? closeLoop(feedback) : new Composition(this, law);
  }

  /**
   * Closes the loop with a controller that has a state or a period.
   *
   * @since 1.1.0
   */
  default ControlLoop closeLoop(Controller controller) {
    return new ControlLoop(this, controller);
  }
}
