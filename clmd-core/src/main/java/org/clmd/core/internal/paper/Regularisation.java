package org.clmd.core.internal.paper;

/**
 * How a Gram matrix is inverted.
 *
 * @param ridge what is added to the diagonal; 0 selects the pseudoinverse
 * @param cutoff the share of the largest eigenvalue under which one counts as zero; 0 selects
 *     MATLAB's
 */
public record Regularisation(double ridge, double cutoff) {
  /** Returns the eigenvalue under which those of an M × M matrix count as zero. */
  double threshold(int size, double largest) {
    return cutoff > 0 ? cutoff * largest : size * Math.ulp(largest);
  }
}
