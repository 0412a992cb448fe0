package org.clmd.core.model;

/** A model from control Liouville DMD, the paper's Algorithm 2. */
public interface CldmdModel extends PaperModel {
  /**
   * Returns the closed loop's eigenpairs, largest real part first. There are as many as the rank of
   * the regularised G_r; the rest of the M eigenvalues are zero. This takes a pass over all pairs
   * of samples.
   */
  Spectrum spectrum(Feedback feedback);
}
