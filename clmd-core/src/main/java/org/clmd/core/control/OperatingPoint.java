package org.clmd.core.control;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;

/** A state with the input that holds it, and what can be said of it within a model's own error. */
final class OperatingPoint {
  /** The share of a usual rate to which the paper's methods are trusted. */
  private static final double PAPER_ERROR = 3e-3;

  private static final double LEAST_MODEL_ERROR = 1e-4;

  /** A learned field's slopes are less sure than its values. */
  private static final double SLOPE_ERROR = 2e-3;

  private static final double ROUNDING = 1e-9;

  private final Plant plant;
  private final double[] x;
  private final double[] rates;

  /** For each state, the rate that cannot be told from zero. */
  private final double[] doubt;

  private final LinearAlgebraBackend backend = Plugins.backend("java");
  final double[] input;
  final Matrix a;
  final Matrix b;

  OperatingPoint(Plant plant, double[] x) {
    this.plant = plant;
    this.x = x;
    rates = RateScales.of(plant, x);
    double[] rough = trim(rates, 0);
    double[] deviations =
        plant instanceof AutoModel model ? model.standardDeviation(x, rough) : new double[x.length];
    double share =
        plant instanceof AutoModel
            ? LEAST_MODEL_ERROR
            : plant instanceof Model ? PAPER_ERROR : ROUNDING;
    doubt =
        Dense.tabulate(
            x.length, i -> Math.min(0.05 * rates[i], 4 * deviations[i] + share * rates[i]));
    input = trim(doubt, 1);
    double[] left = plant.field(x, input);
    for (int i = 0; i < x.length; i++) {
      if (Math.abs(left[i]) > doubt[i]) {
        throw new NumericalException(
            "no input holds the plant at "
                + Arrays.toString(x)
                + ": "
                + plant.signals().states().get(i)
                + " still changes at "
                + FittedModel.brief(left[i])
                + " under the best one; choose a point where it can rest");
      }
    }
    Linearization linear = plant.linearize(x, input);
    a = Matrix.of(linear.a());
    b = Matrix.of(linear.b());
  }

  /**
   * Minimises the rates in the given units, ignoring entries of g whose usual effect is under the
   * floor.
   */
  private double[] trim(double[] units, double floor) {
    double[] f = plant.drift(x);
    double[][] g = plant.inputMatrix(x);
    double[] sizes = plant.coverage().inputScales();
    Matrix effects =
        Dense.tabulate(
            x.length,
            sizes.length,
            (i, j) ->
                Math.abs(g[i][j]) * sizes[j] > floor * units[i]
                    ? g[i][j] * sizes[j] / units[i]
                    : 0);
    double[] scaled =
        Dense.leastSquares(
                backend, effects, Dense.tabulate(x.length, 1, (i, j) -> -f[i] / units[i]))
            .data();
    return Dense.tabulate(sizes.length, j -> scaled[j] * sizes[j] + 0.0);
  }

  /**
   * Hautus's test: [A − λ I, B] must keep full rank, beyond doubt, at each eigenvalue that is not
   * clearly stable.
   */
  void requireStabilisable() {
    int n = x.length;
    int width = n + b.columns();
    double[] sizes =
        DoubleStream.concat(
                Arrays.stream(plant.coverage().scales()),
                Arrays.stream(plant.coverage().inputScales()))
            .toArray();
    double[] unsure =
        Dense.tabulate(
            n, i -> Math.max(doubt[i], plant instanceof Model ? SLOPE_ERROR * rates[i] : 0));
    double slowest =
        IntStream.range(0, n).mapToDouble(i -> unsure[i] / sizes[i]).min().orElseThrow();
    for (Complex mode : Equilibrium.eigenvalues(a)) {
      if (mode.re() < -slowest) {
        break;
      }
      // The complex matrix in real form, with each row in units of its doubt.
      Matrix pencil =
          Dense.tabulate(
              2 * n,
              2 * width,
              (row, column) -> {
                int i = row % n;
                int j = column % width;
                double re = j < n ? a.get(i, j) - (i == j ? mode.re() : 0) : b.get(i, j - n);
                double im = i == j ? -mode.im() : 0;
                return (row / n == column / width ? re : row < n ? -im : im) * sizes[j] / unsure[i];
              });
      if (backend.svd(pencil, Execution.serial()).values().get(0, 2 * n - 1) < 1) {
        throw new NumericalException(
            "the plant cannot be stabilised at "
                + Arrays.toString(x)
                + ": as far as the model can tell, the inputs do not reach its mode with eigenvalue "
                + FittedModel.brief(mode.re())
                + (mode.im() == 0 ? "" : " +/- " + FittedModel.brief(Math.abs(mode.im())) + "i"));
      }
    }
  }
}
