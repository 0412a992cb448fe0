package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;

/**
 * The law u = u₀ − K (x − x₀) that minimises ∫ δxᵀ Q δx + δuᵀ R δu dt for a plant linearised at x₀.
 */
public final class Lqr implements Feedback {
  private final double[] state;
  private final double[] trimInput;
  private final Matrix gain;
  private final List<Complex> eigenvalues;

  private Lqr(double[] state, double[] trimInput, Matrix gain, List<Complex> eigenvalues) {
    this.state = state;
    this.trimInput = trimInput;
    this.gain = gain;
    this.eigenvalues = eigenvalues;
  }

  /**
   * Designs with diagonal Q and R; see {@link #design(Plant, double[], double[][], double[][])}.
   */
  public static Lqr design(Plant plant, double[] x0, double[] q, double[] r) {
    Checks.values("q", plant.signals().states(), q);
    Checks.values("r", plant.signals().inputs(), r);
    return design(plant, x0, diagonal(q), diagonal(r));
  }

  /**
   * Finds the input that holds the plant at x0, and the optimal gain about that point.
   *
   * @param q n × n, symmetric positive semidefinite
   * @param r m × m, symmetric positive definite
   * @throws InvalidInputException if the plant has no input, or a weight is not as stated
   * @throws NumericalException if the point cannot be held or stabilised, within the model's own
   *     error
   */
  public static Lqr design(Plant plant, double[] x0, double[][] q, double[][] r) {
    Checks.state(plant.signals(), x0);
    int n = x0.length;
    int m = plant.signals().inputCount();
    if (m == 0) {
      throw new InvalidInputException(
          "the plant has no input, so there is no controller to design");
    }
    Matrix stateWeight = weight("q", q, n, false);
    Matrix inputWeight = weight("r", r, m, true);
    OperatingPoint point = new OperatingPoint(plant, x0);
    point.requireStabilisable();
    // Solving in typical sizes keeps the answer independent of the states' units.
    double[] s = plant.coverage().scales();
    Matrix b = Dense.tabulate(n, m, (i, j) -> point.b.get(i, j) / s[i]);
    Matrix toInput = Dense.leastSquares(Plugins.backend("java"), inputWeight, b.transpose());
    return Riccati.solve(
            Dense.tabulate(n, n, (i, j) -> point.a.get(i, j) * s[j] / s[i]),
            Dense.times(b, toInput),
            Dense.tabulate(n, n, (i, j) -> stateWeight.get(i, j) * s[i] * s[j]))
        .map(p -> Dense.times(toInput, p))
        .map(scaled -> Dense.tabulate(m, n, (j, i) -> scaled.get(j, i) / s[i]))
        .map(gain -> new Lqr(x0.clone(), point.input, gain, closedLoopEigenvalues(point, gain)))
        .filter(lqr -> lqr.eigenvalues.get(0).re() < 0)
        .orElseThrow(
            () ->
                new NumericalException(
                    "the plant cannot be stabilised at "
                        + Arrays.toString(x0)
                        + " with these weights; an undamped mode needs a positive weight in q"));
  }

  private static List<Complex> closedLoopEigenvalues(OperatingPoint point, Matrix gain) {
    Matrix fed = Dense.times(point.b, gain);
    return Equilibrium.eigenvalues(
        Dense.tabulate(fed.rows(), fed.rows(), (i, j) -> point.a.get(i, j) - fed.get(i, j)));
  }

  private static double[][] diagonal(double[] values) {
    return Dense.tabulate(values.length, values.length, (i, j) -> i == j ? values[i] : 0).toArray();
  }

  private static Matrix weight(String name, double[][] entries, int size, boolean definite) {
    Matrix weight = Matrix.of(entries);
    if (weight.rows() == size
        && weight.columns() == size
        && weight.isFinite()
        && Arrays.equals(weight.data(), weight.transpose().data())) {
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

  @Override
  public double[] input(double[] x) {
    if (x.length != state.length) {
      throw new InvalidInputException(
          "this law takes " + state.length + " states, not " + x.length);
    }
    double[] correction = Dense.times(gain, Dense.tabulate(x.length, i -> x[i] - state[i]));
    return Dense.tabulate(trimInput.length, j -> trimInput[j] - correction[j]);
  }
}
