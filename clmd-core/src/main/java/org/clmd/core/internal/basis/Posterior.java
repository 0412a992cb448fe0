package org.clmd.core.internal.basis;

import java.util.Arrays;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/** A ridge solution, read as a Gaussian posterior. It is found by QR alone. */
public final class Posterior {
  /** A smaller ridge is lost in the rounding of the equations. */
  private static final double MIN_RIDGE = 1e-16;

  /** A larger one has already shut its group off. */
  private static final double MAX_RIDGE = 1e12;

  private final double[] ridges;
  private final double[] centres;
  private final double[] weights;

  /** The Cholesky factor of AᵀA + Λ. */
  private final Matrix lower;

  /** The squared residual plus the ridge's penalty. */
  private final double misfit;

  private final double count;

  /**
   * Minimises ‖A θ − b‖² + Σ ridge · (θ − centre)².
   *
   * @param factor the triangular factor of [A b]
   * @param count how many independent equations that stands for
   */
  public Posterior(
      Matrix factor,
      double count,
      double[] ridges,
      double[] centres,
      LinearAlgebraBackend backend) {
    this.ridges = ridges;
    this.centres = centres;
    this.count = Math.max(1, count);
    int width = ridges.length;
    Matrix penalty = Matrix.zeros(width, width + 1);
    for (int i = 0; i < width; i++) {
      penalty.set(i, i, Math.sqrt(ridges[i]));
      penalty.set(i, width, Math.sqrt(ridges[i]) * centres[i]);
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

  /** Solves with every weight drawn towards zero. */
  public Posterior(Matrix factor, double count, double[] ridges, LinearAlgebraBackend backend) {
    this(factor, count, ridges, new double[ridges.length], backend);
  }

  public double[] weights() {
    return weights;
  }

  public double[] ridges() {
    return ridges;
  }

  /** Returns the variance of an equation's error. */
  public double noise() {
    return misfit / count;
  }

  /** Returns −2 log of the marginal likelihood, up to a constant; less is better. */
  public double score() {
    double sum = count * Math.log(misfit);
    for (int i = 0; i < weights.length; i++) {
      sum += Math.log(lower.get(i, i) * lower.get(i, i) / ridges[i]);
    }
    return sum;
  }

  /** Returns for each weight the share, from 0 to 1, that the data decide and not the ridge. */
  public double[] determined() {
    double[] column = new double[weights.length];
    return Dense.tabulate(
        weights.length,
        i -> {
          Arrays.fill(column, 0);
          column[i] = 1;
          Dense.solveLower(lower, column, 0);
          return 1 - ridges[i] * Dense.dot(column, column);
        });
  }

  /**
   * Returns ridges with a higher marginal likelihood, by MacKay's update.
   *
   * @param groups for each weight the group that shares its ridge, or -1 to leave it
   * @param noise the variance of an equation's error
   */
  public double[] betterRidges(int[] groups, double noise) {
    int count = Arrays.stream(groups).max().orElse(-1) + 1;
    if (count == 0) {
      return ridges;
    }
    double[] shares = determined();
    double[] determined = new double[count];
    double[] squares = new double[count];
    for (int i = 0; i < weights.length; i++) {
      if (groups[i] >= 0) {
        determined[groups[i]] += shares[i];
        squares[groups[i]] += weights[i] * weights[i];
      }
    }
    return Dense.tabulate(
        weights.length,
        i -> {
          int g = groups[i];
          return g >= 0 && squares[g] > 0 && determined[g] > 1e-9
              ? Math.max(MIN_RIDGE, Math.min(MAX_RIDGE, determined[g] * noise / squares[g]))
              : ridges[i];
        });
  }

  /** Returns the squared residual of these weights on the equations of another factor. */
  public double residual(Matrix factor) {
    double[] errors =
        Dense.times(
            factor, Dense.tabulate(weights.length + 1, i -> i < weights.length ? weights[i] : -1));
    return Dense.dot(errors, errors);
  }

  /** Returns row · (AᵀA + Λ)⁻¹ · row, and overwrites the row. */
  public double leverage(double[] row) {
    Dense.solveLower(lower, row, 0);
    return Dense.dot(row, row);
  }

  /** Turns white noise into a deviation of covariance (AᵀA + Λ)⁻¹, in place. */
  public void colour(double[] white) {
    // QR leaves the signs of its rows open, and a seed must give the same draw whatever they are.
    Arrays.setAll(white, i -> white[i] * Math.signum(lower.get(i, i)));
    Dense.solveLowerTransposed(lower, white, 0);
  }

  /** Returns the weights after a step with this A, given Aᵀ times the residuals that they leave. */
  public double[] corrected(double[] from, double[] gradient) {
    double[] step =
        Dense.tabulate(from.length, j -> gradient[j] - ridges[j] * (from[j] - centres[j]));
    solve(step);
    return Dense.tabulate(from.length, j -> from[j] + step[j]);
  }

  /** Replaces a vector with (AᵀA + Λ)⁻¹ times it. */
  public void solve(double[] vector) {
    Dense.solveLower(lower, vector, 0);
    Dense.solveLowerTransposed(lower, vector, 0);
  }
}
