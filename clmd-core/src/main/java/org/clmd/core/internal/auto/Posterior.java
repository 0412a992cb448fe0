package org.clmd.core.internal.auto;

import java.util.Arrays;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.jspecify.annotations.Nullable;

/** The ridge solution for one state, read as a Gaussian posterior. It is found by QR alone. */
final class Posterior {
  private static final double MIN_RIDGE = 1e-16;
  static final double MAX_RIDGE = 1e12;
  private static final int MAX_UPDATES = 12;

  final Features features;
  final double[] ridges;

  /** The coefficients in the orthonormal basis. */
  final double[] weights;

  /** The Cholesky factor of AᵀA + Λ. */
  private final Matrix lower;

  /** The squared residual plus the ridge's penalty. */
  private final double misfit;

  private final double count;

  /** Solves, given the orthonormalised factor of {@code count} equations. */
  Posterior(
      Features features,
      Matrix factor,
      double count,
      double[] ridges,
      LinearAlgebraBackend backend) {
    this.features = features;
    this.ridges = ridges;
    this.count = Math.max(1, count);
    int width = features.width();
    Matrix penalty = Matrix.zeros(width, width + 1);
    for (int i = 0; i < width; i++) {
      penalty.set(i, i, Math.sqrt(ridges[features.group(i)]));
    }
    Matrix r = backend.updateQr(factor, penalty);
    lower = Matrix.zeros(width, width);
    for (int i = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        lower.set(i, j, r.get(j, i));
      }
    }
    weights = Dense.tabulate(width, i -> r.get(i, width));
    Dense.solveLowerTransposed(lower, weights, 0);
    misfit = r.get(width, width) * r.get(width, width) + 1e-30 * this.count;
  }

  /**
   * Solves with the given ridge or, without one, with those that maximise the marginal likelihood,
   * found by MacKay's updates from a guess.
   */
  static Posterior fit(
      Features features,
      Equations equations,
      @Nullable Double ridge,
      double[] guess,
      LinearAlgebraBackend backend) {
    Matrix factor =
        features.orthonormalise(features.fold(features.emptyFactor(), equations, backend));
    double count = equations.count();
    if (ridge != null) {
      return new Posterior(
          features, factor, count, Dense.tabulate(Features.GROUPS, g -> ridge), backend);
    }
    Posterior best = new Posterior(features, factor, count, guess, backend);
    for (int i = 0; i < MAX_UPDATES; i++) {
      Posterior next = new Posterior(features, factor, count, best.betterRidges(), backend);
      double gain = best.score() - next.score();
      best = gain > 0 ? next : best;
      if (!(gain > 0.5)) {
        break;
      }
    }
    return best;
  }

  private double[] betterRidges() {
    double[] determined = new double[Features.GROUPS];
    double[] squares = new double[Features.GROUPS];
    double[] column = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      Arrays.fill(column, 0);
      column[i] = 1;
      Dense.solveLower(lower, column, 0);
      int g = features.group(i);
      determined[g] += 1 - ridges[g] * Dense.dot(column, column);
      squares[g] += weights[i] * weights[i];
    }
    return Dense.tabulate(
        Features.GROUPS,
        g ->
            squares[g] > 0 && determined[g] > 1e-9
                ? Math.max(MIN_RIDGE, Math.min(MAX_RIDGE, determined[g] * noise() / squares[g]))
                : ridges[g]);
  }

  /** Returns the variance of an equation's error. */
  double noise() {
    return misfit / count;
  }

  /** Returns −2 log of the marginal likelihood, up to a constant; less is better. */
  double score() {
    double sum = count * Math.log(misfit);
    for (int i = 0; i < weights.length; i++) {
      sum += Math.log(lower.get(i, i) * lower.get(i, i) / ridges[features.group(i)]);
    }
    return sum;
  }

  /**
   * Returns the norm of the coefficients of plain kernel values. They cancel, and it sets the
   * field's rounding.
   */
  double cancellation() {
    double[] plain = plainWeights().data();
    return Math.sqrt(Dense.dot(plain, plain));
  }

  /** Returns a row for each channel, of coefficients of 1, z and plain kernel values. */
  Matrix plainWeights() {
    Matrix plain = Matrix.wrap(features.channels(), features.channelWidth(), weights.clone());
    for (int c = 0; c < plain.rows(); c++) {
      Dense.solveLowerTransposed(
          features.basis().lower(), plain.data(), c * plain.columns() + features.affineWidth());
    }
    return plain;
  }

  /** Returns the squared residual of these weights on the equations of another factor. */
  double residual(Matrix factor) {
    double[] errors =
        Dense.times(
            factor, Dense.tabulate(weights.length + 1, i -> i < weights.length ? weights[i] : -1));
    return Dense.dot(errors, errors);
  }

  /** Returns the variance of the standardised rate, given z and [1; u] standardised. */
  double variance(double[] z, double[] channels) {
    double[] functions = features.evaluate(z);
    double[] row =
        Dense.tabulate(
            weights.length, i -> channels[i / functions.length] * functions[i % functions.length]);
    Dense.solveLower(lower, row, 0);
    double variance = Dense.dot(row, row);
    // What the centres do not span keeps its prior variance; this is what grows away from the data.
    double unspanned =
        features.unspanned(
            z, Arrays.copyOfRange(functions, features.affineWidth(), functions.length));
    for (int c = 0; c < channels.length; c++) {
      variance +=
          unspanned
              * channels[c]
              * channels[c]
              / ridges[features.group((c + 1) * functions.length - 1)];
    }
    return noise() * variance;
  }
}
