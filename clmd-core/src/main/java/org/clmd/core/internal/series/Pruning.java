package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.Optional;
import org.clmd.core.internal.algebra.Dense;

/**
 * Chooses the terms of exp(v·v') = Σ_α v^α v'^α / α! that matter, and proves that the rest do not.
 *
 * <p>At v = v', term α's share of the sum is the chance that independent Poisson counts of means
 * v_d² come out as α. Every term that is left out is a multiple of a cut, a monomial one step
 * outside the set. The multiples of cut α have the share Π_d P(count_d ≥ α_d), which grows with
 * each |v_d|. So the sum of those shares over the cuts, at the worst corner of the {@link Cloud},
 * bounds the tail at every sample. The set grows until that is under {@link #TAIL}. By Cauchy and
 * Schwarz, the kernel then errs by at most TAIL · √(k(x, x) k(y, y)) on any pair of samples.
 */
final class Pruning {
  /** About the rounding of one kernel value, and reached only at the data's very edge. */
  static final double TAIL = 4e-15;

  /** Beyond this sum of means, coefficients near overflow and rounding nears 1e-12. */
  private static final double MAX_MEAN = 400;

  /** About how many cuts weigh on one corner, which gives the first threshold to try. */
  private static final double USUAL_CUTS = 64;

  private final int maxSize;

  /** By axis, exponent k and corner: P(count ≥ k). */
  private final double[][][] shares;

  /** By axis and exponent k: |v|ᵏ / √k! at the edge of the box. */
  private final double[][] scales;

  /** By axis, the share at each corner of the monomial so far. */
  private final double[][] stack;

  private final double[] tails;
  private double threshold = TAIL / USUAL_CUTS;
  private Monomials kept;

  private Pruning(Cloud cloud, double[] means, int maxSize) {
    this.maxSize = maxSize;
    int n = means.length;
    int corners = cloud.corners().size();
    shares = new double[n][][];
    scales = new double[n][];
    for (int d = 0; d < n; d++) {
      // Past this count the chances are under 1e-30, and at least halve from one to the next.
      int length = (int) (2 * means[d] + 12 * Math.sqrt(means[d]) + 32);
      shares[d] = new double[length][corners];
      for (int c = 0; c < corners; c++) {
        fillShares(shares[d], c, means[d] * Math.pow(cloud.corners().get(c)[d], 2));
      }
      scales[d] = new double[length];
      scales[d][0] = 1;
      for (int k = 1; k < length; k++) {
        scales[d][k] = scales[d][k - 1] * Math.sqrt(means[d] / k);
      }
    }
    stack = new double[n + 1][corners];
    Arrays.fill(stack[n], 1);
    tails = new double[corners];
    kept = new Monomials(n);
  }

  private static void fillShares(double[][] shares, int corner, double mean) {
    double chance = Math.exp(-mean);
    for (int k = 0; k < shares.length; k++) {
      shares[k][corner] = chance;
      chance *= mean / (k + 1);
    }
    double beyond = 2 * chance;
    for (int k = shares.length - 1; k >= 0; k--) {
      beyond += shares[k][corner];
      shares[k][corner] = beyond;
    }
  }

  /**
   * Returns the terms of exp(rate · u·u') in z = u / reach, unless they are more than {@code
   * maxSize}.
   */
  static Optional<Monomials> of(Cloud cloud, double rate, int maxSize) {
    double[] reach = cloud.reach();
    double[] means = Dense.tabulate(reach.length, d -> rate * reach[d] * reach[d]);
    return Arrays.stream(means).sum() <= MAX_MEAN
        ? new Pruning(cloud, means, maxSize).search()
        : Optional.empty();
  }

  private Optional<Monomials> search() {
    while (walk(shares.length - 1, 0, 1)) {
      double tail = Arrays.stream(tails).max().orElseThrow();
      if (tail <= TAIL) {
        return Optional.of(kept);
      }
      threshold *= TAIL / tail / 2;
      kept = new Monomials(shares.length);
      Arrays.fill(tails, 0);
    }
    return Optional.empty();
  }

  /** Visits the exponents of axis d under the present ones of later axes; false if too many. */
  private boolean walk(int d, int risen, double scale) {
    System.arraycopy(stack[d + 1], 0, stack[d], 0, tails.length);
    int k = 0;
    do {
      if (d > 0 && !walk(d - 1, k == 0 ? risen : d, scale * scales[d][k])) {
        return false;
      }
      k++;
    } while (largestShare(d, k) > threshold && k + 1 < shares[d].length);
    for (int c = 0; c < tails.length; c++) {
      tails[c] += stack[d][c];
    }
    if (d == 0) {
      kept.add(risen, Dense.tabulate(k, j -> scale * scales[0][j]));
    }
    return kept.size() <= maxSize;
  }

  private double largestShare(int d, int k) {
    double[] before = stack[d + 1];
    double[] factors = shares[d][k];
    double[] share = stack[d];
    double largest = 0;
    for (int c = 0; c < share.length; c++) {
      share[c] = before[c] * factors[c];
      largest = share[c] > largest ? share[c] : largest;
    }
    return largest;
  }
}
