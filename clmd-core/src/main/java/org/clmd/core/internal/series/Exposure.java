package org.clmd.core.internal.series;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;

/**
 * How much of each group lies in each shell of a cloud: Σ_p ‖w_p‖ √k(x_p, x_p) over the shell, as a
 * share of the group's mass, ‖Σ_p w_p √k(x_p, x_p)‖. The mass is the norm of the group's occupation
 * kernel if its points lie close together. Weights that cancel lessen it, and so call for more
 * terms.
 *
 * @param shares a row for each group, and a column for each shell
 */
record Exposure(Matrix shares) {
  /** Weights that cancel further than this leave a sum whose own rounding passes the tail. */
  private static final double MAX_CANCELLATION = 100;

  /** Takes weights on the cloud's points, and √k(x, x) at each. */
  static Exposure of(Cloud cloud, double[] sizes, WeightedSamples samples) {
    Matrix shares = Matrix.zeros(samples.groupCount(), Cloud.SHELLS);
    for (int g = 0; g < shares.rows(); g++) {
      double total = 0;
      double[] net = new double[samples.weights().columns()];
      for (int p = samples.start(g); p < samples.start(g + 1); p++) {
        double part = Math.sqrt(squares(samples.weights(), p)) * sizes[p];
        shares.data()[g * Cloud.SHELLS + cloud.shells()[p]] += part;
        total += part;
        for (int c = 0; c < net.length; c++) {
          net[c] += samples.weights().get(p, c) * sizes[p];
        }
      }
      double mass = Math.max(Math.sqrt(Dense.dot(net, net)), total / MAX_CANCELLATION);
      for (int s = 0; s < Cloud.SHELLS; s++) {
        // Where the masses overflow or underflow, the group may lie anywhere.
        double share = shares.get(g, s) / mass;
        shares.set(g, s, Double.isFinite(mass) && Double.isFinite(share) ? share : 1);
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
