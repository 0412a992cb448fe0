package org.clmd.core.model;

/**
 * How the paper's methods form their matrices. The results agree to rounding.
 *
 * @since 1.1.0
 */
public enum GramMethod {
  /** Whichever of the other two is estimated to be faster, for each matrix. */
  AUTO,

  /** The backend sums the kernel over all pairs of samples, in O(P²). */
  PAIRS,

  /**
   * A power series of the kernel, in O(P). Exponential, Gaussian and polynomial kernels have one;
   * it is short for few states and wide kernels.
   */
  SERIES
}
