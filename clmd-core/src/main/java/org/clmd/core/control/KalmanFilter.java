package org.clmd.core.control;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.NoiseModel;
import org.clmd.core.model.Plant;

/**
 * A Kalman filter on a plant linearised about given states. About its own estimates, it is the
 * extended filter. It starts from the mean and spread of the states that the plant's data cover.
 */
final class KalmanFilter {
  /** The noise of a plant that states none, as a share of each typical size. */
  private static final double DEFAULT_NOISE = 1e-3;

  /** No model is truer than this share, and a filter that thought so would stop listening. */
  private static final double LEAST_NOISE = 1e-6;

  /** A change of A · step under this, in typical sizes, is not worth a new matrix exponential. */
  private static final double SAME_STEP = 1e-6;

  final Matrix process;
  final Matrix sensors;
  private final Plant plant;
  private final double[] scales;
  private final double[] turns;
  private double[] state;
  private Matrix covariance;

  private Matrix exponent;
  private double step;
  private Matrix transition;
  private Matrix added;

  KalmanFilter(Sizes sizes) {
    plant = sizes.plant;
    scales = sizes.states;
    turns = sizes.turns();
    state = sizes.meanState();
    covariance = sizes.spread();
    double[] outputs = sizes.outputs();
    int n = scales.length;
    int p = outputs.length;
    NoiseModel noise = plant.noise().orElse(new NoiseModel(new double[n][n], new double[p][p]));
    if (noise.process().length != n || noise.sensors().length != p) {
      throw new InvalidInputException(
          "the plant's noise must be "
              + n
              + " x "
              + n
              + " for its states, and "
              + p
              + " x "
              + p
              + " for its outputs");
    }
    double share = plant.noise().isPresent() ? LEAST_NOISE : DEFAULT_NOISE;
    process = widened(noise.process(), scales, share * share / sizes.crossingTime(state));
    sensors = widened(noise.sensors(), outputs, share * share);
    exponent = Matrix.zeros(n, n);
    transition = Dense.identity(n);
    added = Matrix.zeros(n, n);
  }

  private static Matrix widened(double[][] given, double[] sizes, double share) {
    return Linear.sum(
        Linear.symmetric(Matrix.of(given)),
        share,
        Linear.diagonal(Arrays.stream(sizes).map(size -> size * size).toArray()));
  }

  double[] state() {
    return state.clone();
  }

  Matrix covariance() {
    return covariance;
  }

  void moveTo(double[] x) {
    state = x.clone();
  }

  /** Steps ahead along a path from one state to another, which u begins to drive. */
  void advance(double[] from, double[] to, double[] u, double duration) {
    Matrix a = Matrix.of(plant.linearize(from, u).a());
    Matrix scaled = Linear.scaled(duration, Linear.inUnits(a, scales, scales));
    if (Linear.norm(Linear.sum(scaled, -1, exponent).data()) > SAME_STEP
        || Math.abs(duration - step) > SAME_STEP * duration) {
      exponent = scaled;
      step = duration;
      transition = Transition.state(a, duration);
      added = Transition.gramian(a, process, duration);
    }
    state = Linear.sum(to, 1, Dense.times(transition, Linear.sum(state, -1, from)));
    covariance = Linear.sum(Linear.congruence(transition, covariance), 1, added);
  }

  /** Takes in the outputs y, of which any NaN was not measured, with h linearised at a state. */
  void correct(double[] at, double[] u, double[] y) {
    int[] seen = IntStream.range(0, y.length).filter(i -> !Double.isNaN(y[i])).toArray();
    if (seen.length == 0) {
      return;
    }
    Matrix c = Dense.rows(outputMatrix(plant, at, u, scales), seen);
    Matrix r = Dense.tabulate(seen.length, seen.length, (i, j) -> sensors.get(seen[i], seen[j]));
    double[] expected = plant.output(at, u);
    double[] offset = Dense.times(c, Linear.sum(state, -1, at));
    double[] innovation =
        Dense.tabulate(
            seen.length,
            i -> Sizes.wrap(y[seen[i]] - expected[seen[i]], turns[seen[i]]) - offset[i]);
    Matrix gain = gain(covariance, c, r);
    // Joseph's form stays positive definite under rounding.
    Matrix kept = Linear.sum(Dense.identity(state.length), -1, Linear.product(gain, c));
    covariance = Linear.sum(Linear.congruence(kept, covariance), 1, Linear.congruence(gain, r));
    state = Linear.sum(state, 1, Dense.times(gain, innovation));
    Checks.result(state, at);
  }

  /** Returns P Cᵀ (C P Cᵀ + R)⁻¹. */
  static Matrix gain(Matrix p, Matrix c, Matrix r) {
    Matrix cp = Linear.product(c, p);
    return Linear.solve(Linear.sum(Linear.product(cp, c.transpose()), 1, r), cp)
        .orElseThrow(() -> new NumericalException("the state estimator's covariance overflowed"))
        .transpose();
  }

  /** Returns C = ∂h/∂x, p × n. */
  static Matrix outputMatrix(Plant plant, double[] x, double[] u, double[] scales) {
    return plant.hidesStates()
        ? Differences.matrix(at -> plant.output(at, u), x, scales)
        : Dense.tabulate(plant.outputs().size(), x.length, (i, j) -> i == j ? 1 : 0);
  }
}
