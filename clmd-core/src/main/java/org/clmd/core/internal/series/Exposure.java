package org.clmd.core.internal.series;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;

/**
 * How much of each group's mass lies in each shell of a cloud. A group's mass is Σ_p ‖w_p‖ √k(x_p,
 * x_p): the norm of its occupation kernel, were nothing to cancel.
 *
 * @param shares a row for each group, which sums to 1 or more, and a column for each shell
 */
record Exposure(Matrix shares) {
  /** Takes weights on the cloud's points, and √k(x, x) at each. */
  static Exposure of(Cloud cloud, double[] sizes, WeightedSamples samples) {
    Matrix shares = Matrix.zeros(samples.groupCount(), Cloud.SHELLS);
    for (int g = 0; g < shares.rows(); g++) {
      double total = 0;
      for (int p = samples.start(g); p < samples.start(g + 1); p++) {
        double mass = Math.sqrt(squares(samples.weights(), p)) * sizes[p];
        shares.data()[g * Cloud.SHELLS + cloud.shells()[p]] += mass;
        total += mass;
      }
      for (int s = 0; s < Cloud.SHELLS; s++) {
        // Where the masses overflow or underflow, the group may lie anywhere.
        double share = shares.get(g, s) / total;
        shares.set(g, s, Double.isNaN(share) ? 1 : share);
      }
    }
    return new Exposure(shares);
  }

  private static double squares(Matrix rows, int p) {
    double sum = 0;
    for (int i = 0; i < rows.columns(); i++) {
      sum += rows.get(p, i) * rows.get(p, i);
    }
    return sum;
  }

  /** Returns the most that any group has in a shell. */
  double largestShare(int shell) {
    double largest = 0;
    for (int g = 0; g < shares.rows(); g++) {
      largest = Math.max(largest, shares.get(g, shell));
    }
    return largest;
  }

  /**
   * Bounds the squared norm of any group's tail, over its squared mass, by the triangle inequality.
   *
   * @param tails for each shell, a bound on the tail at any of its points, over k(x, x)
   */
  double tail(double[] tails) {
    double[] norms = Dense.times(shares, Dense.tabulate(tails.length, s -> Math.sqrt(tails[s])));
    return Math.pow(Arrays.stream(norms).max().orElseThrow(), 2);
  }
}
