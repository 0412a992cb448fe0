package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;

/**
 * Chooses the terms of exp(v·v') = Σ_α v^α v'^α / α! that matter, and proves that the rest do not.
 *
 * <p>At v = v', term α's share of the sum is the chance that independent Poisson counts of means
 * v_d² come out as α. Every term that is left out is a multiple of a cut, a monomial one step
 * outside the set. The multiples of cut α have the share Π_d P(count_d ≥ α_d), which grows with
 * each |v_d|. So the sum of those shares over the cuts, at the worst corner of a shell, bounds the
 * tail at every sample in that shell, and {@link Exposure} carries the bound over to the groups.
 * The set grows until it is under {@link #TAIL}. By Cauchy and Schwarz, entry (i, j) of a Gram
 * matrix then errs by at most TAIL times the masses of groups i and j.
 */
final class Pruning {
  /** The bound is met only by the outermost groups, and true errors are far smaller. */
  static final double TAIL = 5e-13;

  /** Beyond this sum of means, coefficients near overflow and rounding nears 1e-12. */
  private static final double MAX_MEAN = 400;

  /**
   * Each axis multiplies the cuts that weigh on a corner by about this; it guides the first try.
   */
  private static final double CUTS_PER_AXIS = 3.5;

  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  private final Exposure exposure;
  private final int maxSize;

  /** Each corner's shell. */
  private final int[] shells;

  /** By shell, about how much its tail weighs on a group's. The stack and the tails include it. */
  private final double[] weights;

  /** By axis, corner and exponent k: P(count ≥ k). */
  private final double[][][] columns;

  /** The same by axis, exponent and corner, as far as the walk has reached. */
  private final double[][][] shares;

  /** By axis and exponent k: |v|ᵏ / √k! at the edge of the box. */
  private final double[][] scales;

  /** By axis, the share at each corner of the monomial so far. */
  private final double[][] stack;

  private final double[] tails;
  private double threshold;
  private Monomials kept;

  /** The corner at which the last monomial mattered, and the next is likely to. */
  private int witness;

  private Pruning(Cloud cloud, Exposure exposure, double[] means, int maxSize) {
    this.exposure = exposure;
    List<double[]> points =
        cloud.fronts().stream().flatMap(front -> front.corners().stream()).toList();
    shells =
        IntStream.range(0, Cloud.SHELLS)
            .flatMap(s -> cloud.fronts().get(s).corners().stream().mapToInt(corner -> s))
            .toArray();
    weights =
        Dense.tabulate(
            Cloud.SHELLS, s -> Math.max(Math.pow(exposure.largestShare(s), 2), Math.ulp(1.0)));
    this.maxSize = maxSize;
    int n = means.length;
    threshold = TAIL / 6 / Math.pow(CUTS_PER_AXIS, Math.min(n, 6) - 1);
    int corners = LOOPS.pad(points.size());
    shares = new double[n][][];
    scales = new double[n][];
    columns = new double[n][points.size()][];
    for (int d = 0; d < n; d++) {
      // Past this count the chances are under 1e-30, and at least halve from one to the next.
      int length = (int) (2 * means[d] + 12 * Math.sqrt(means[d]) + 32);
      shares[d] = new double[length][];
      // Corners lie on a grid, so few of their coordinates differ.
      double[][] known = new double[Front.FINEST_GRID + 1][];
      for (int c = 0; c < points.size(); c++) {
        double z = points.get(c)[d];
        int step = (int) (z * Front.FINEST_GRID);
        known[step] = known[step] != null ? known[step] : shares(means[d] * z * z, length);
        columns[d][c] = known[step];
      }
      scales[d] = new double[length];
      scales[d][0] = 1;
      for (int k = 1; k < length; k++) {
        scales[d][k] = scales[d][k - 1] * Math.sqrt(means[d] / k);
      }
    }
    stack = new double[n + 1][corners];
    for (int c = 0; c < shells.length; c++) {
      stack[n][c] = weights[shells[c]];
    }
    tails = new double[corners];
    kept = new Monomials(n);
  }

  /** Returns P(count ≥ k) for each k under the length. */
  private static double[] shares(double mean, int length) {
    double[] shares = new double[length];
    double chance = Math.exp(-mean);
    for (int k = 0; k < length; k++) {
      shares[k] = chance;
      chance *= mean / (k + 1);
    }
    double beyond = 2 * chance;
    for (int k = length - 1; k >= 0; k--) {
      beyond += shares[k];
      shares[k] = beyond;
    }
    return shares;
  }

  /**
   * Returns the terms of exp(rate · u·u') in z = u / reach, unless they are more than {@code
   * maxSize}.
   */
  static Optional<Monomials> of(Cloud cloud, Exposure exposure, double rate, int maxSize) {
    double[] reach = cloud.reach();
    double[] means = Dense.tabulate(reach.length, d -> rate * reach[d] * reach[d]);
    return Arrays.stream(means).sum() <= MAX_MEAN
        ? new Pruning(cloud, exposure, means, maxSize).search()
        : Optional.empty();
  }

  private Optional<Monomials> search() {
    while (walk(shares.length - 1, 0, 1)) {
      double[] worst = new double[Cloud.SHELLS];
      for (int c = 0; c < shells.length; c++) {
        worst[shells[c]] = Math.max(worst[shells[c]], tails[c] / weights[shells[c]]);
      }
      double tail = exposure.tail(worst);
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
    } while (matters(d, k) && k + 1 < shares[d].length);
    LOOPS.axpy(1, stack[d], 0, tails, 0, tails.length);
    if (d == 0) {
      kept.add(risen, Dense.tabulate(k, j -> scale * scales[0][j]));
    }
    return kept.size() <= maxSize;
  }

  /** Moves axis d on to exponent k, and returns whether the monomial matters at any corner. */
  private boolean matters(int d, int k) {
    if (shares[d][k] == null) {
      shares[d][k] = Dense.tabulate(tails.length, c -> c < shells.length ? columns[d][c][k] : 0);
    }
    double[] share = stack[d];
    LOOPS.product(stack[d + 1], shares[d][k], share, share.length);
    if (share[witness] > threshold) {
      return true;
    }
    for (int c = 0; c < share.length; c++) {
      if (share[c] > threshold) {
        witness = c;
        return true;
      }
    }
    return false;
  }
}
