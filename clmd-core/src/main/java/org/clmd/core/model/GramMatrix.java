package org.clmd.core.model;

/** One of the paper's M × M Gram matrices, without any ridge. */
public interface GramMatrix {
  /** Returns a copy of the entries. */
  double[][] toArray();

  /** Returns the number of eigenvalues above the pseudoinverse's cut-off. */
  int rank();

  /**
   * Returns the largest singular value over the smallest; beyond 1e16 it is rounding, and may be
   * infinite.
   */
  double condition();
}
