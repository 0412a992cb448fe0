package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;

/**
 * The law u = u₀ − K (x − x₀) that minimises ∫ δxᵀ Q δx + δuᵀ R δu dt for a plant linearised at x₀.
 * An angle's error is taken modulo a turn. For hidden states, dead time, sampling or integral
 * action, see {@link Regulator}.
 */
public final class Lqr implements Feedback {
  /** How far a weight may be from symmetric, beside its diagonal: rounding, as in Cᵀ W C. */
  private static final double ASYMMETRY = 1e-10;

  private final double[] state;
  private final double[] trimInput;
  private final double[] turns;
  private final Matrix gain;
  private final List<Complex> eigenvalues;
  private final Lazy<Equilibrium> equilibrium;
  private final Lazy<List<String>> warnings;

  private Lqr(OperatingPoint point, Matrix gain) {
    this.gain = gain;
    state = point.rest.state();
    trimInput = point.rest.input();
    turns = point.sizes.turns();
    eigenvalues =
        LinearLoop.eigenvalues(
            Linear.sum(point.linear.a(), -1, Linear.product(point.linear.b(), gain)));
    equilibrium = new Lazy<>(() -> point.under(StateSpaceController.of(this, 0)));
    warnings = new Lazy<>(() -> point.warnings(equilibrium.get()));
  }

  /**
   * Designs with diagonal Q and R; see {@link #design(Plant, double[], double[][], double[][])}.
   */
  public static Lqr design(Plant plant, double[] x0, double[] q, double[] r) {
    requireStates(plant);
    Checks.values("q", plant.signals().states(), q);
    Checks.values("r", plant.signals().inputs(), r);
    return design(plant, x0, Linear.diagonal(q).toArray(), Linear.diagonal(r).toArray());
  }

  /**
   * Finds the input that holds the plant at x0, and the optimal gain about that point. If no input
   * holds it, the {@link RestPoint#near nearest point} is taken; see {@link #warnings}.
   *
   * @param q n × n, symmetric positive semidefinite
   * @param r m × m, symmetric positive definite
   * @throws InvalidInputException if the plant has no input or hides its states, or a weight is not
   *     as stated
   * @throws NumericalException if the point cannot be held or stabilised, within the model's own
   *     error, or if the plant's dead time makes the loop unstable
   */
  public static Lqr design(Plant plant, double[] x0, double[][] q, double[][] r) {
    requireStates(plant);
    Checks.state(plant.signals(), x0);
    Matrix stateWeight = weight("q", q, x0.length, false);
    int m = plant.signals().inputCount();
    Matrix inputWeight = m == 0 ? Matrix.zeros(0, 0) : weight("r", r, m, true);
    OperatingPoint point = new OperatingPoint(plant, x0);
    // Solving in typical sizes keeps the answer independent of the states' units.
    double[] s = point.sizes.states;
    double[] ones = Dense.tabulate(m, j -> 1);
    StateSpace scaled = point.linear.inUnits(s, ones, s);
    Lqr lqr =
        Riccati.gain(
                scaled.a(),
                scaled.b(),
                Linear.congruence(Linear.diagonal(s), stateWeight),
                inputWeight)
            .map(
                gain ->
                    new Lqr(point, Dense.tabulate(m, s.length, (j, i) -> gain.get(j, i) / s[i])))
            .filter(design -> design.eigenvalues.get(0).re() < 0)
            .orElseThrow(point::badWeights);
    if (point.sizes.longestDelay() > 0 && !lqr.equilibrium().stable()) {
      throw point.cannotStabilise(
          " by this gain, because of its dead time; raise r, or design a Regulator");
    }
    return lqr;
  }

  private static void requireStates(Plant plant) {
    if (plant.hidesStates()) {
      throw new InvalidInputException(
          "the plant's states are hidden, so a gain needs an estimator; design a Regulator");
    }
  }

  private static boolean symmetric(Matrix weight) {
    int size = weight.rows();
    return IntStream.range(0, size * size)
        .allMatch(
            k -> {
              int i = k / size;
              int j = k % size;
              double scale = Math.sqrt(Math.abs(weight.get(i, i) * weight.get(j, j)));
              return Math.abs(weight.get(i, j) - weight.get(j, i)) <= ASYMMETRY * scale;
            });
  }

  private static Matrix weight(String name, double[][] entries, int size, boolean definite) {
    Matrix given = Matrix.of(entries);
    if (given.rows() == size && given.columns() == size && given.isFinite() && symmetric(given)) {
      Matrix weight = Linear.symmetric(given);
      double[] values =
          Plugins.backend("java").symmetricEigen(weight, Execution.serial()).values().data();
      if (definite
          ? values[size - 1] > 1e-14 * values[0]
          : values[size - 1] >= -1e-12 * values[0]) {
        return weight;
      }
    }
    throw new InvalidInputException(
        name
            + " must be "
            + size
            + " x "
            + size
            + ", symmetric and positive "
            + (definite ? "definite" : "semidefinite")
            + ", not "
            + Arrays.deepToString(entries));
  }

  /** Returns a copy of K, m × n. */
  public double[][] gain() {
    return gain.toArray();
  }

  /** Returns a copy of x₀. */
  public double[] state() {
    return state.clone();
  }

  /** Returns a copy of u₀, the input that holds the plant at x₀. */
  public double[] trimInput() {
    return trimInput.clone();
  }

  /** Returns the eigenvalues of A − B K, largest real part first. */
  public List<Complex> eigenvalues() {
    return eigenvalues;
  }

  /**
   * Returns the loop at x₀, with any dead time: its margins, and its share of stable models.
   *
   * @since 1.1.0
   */
  public Equilibrium equilibrium() {
    return equilibrium.get();
  }

  /**
   * Returns reasons to distrust the design, such as a point that was moved or an unsure model.
   *
   * @since 1.1.0
   */
  public List<String> warnings() {
    return warnings.get();
  }

  @Override
  public double[] input(double[] x) {
    if (x.length != state.length) {
      throw new InvalidInputException(
          "this law takes " + state.length + " states, not " + x.length);
    }
    double[] correction =
        Dense.times(gain, Dense.tabulate(x.length, i -> Sizes.wrap(x[i] - state[i], turns[i])));
    return Dense.tabulate(trimInput.length, j -> trimInput[j] - correction[j]);
  }
}
