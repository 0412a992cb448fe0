package org.clmd.core.model;

/**
 * SCLDMD's M singular triples: the closed loop's field is Σ σ_j ξ_j ψ_j(x).
 *
 * <p>As in the paper, they are those of the coefficient matrix G_r⁺ I G_β⁺. Its bases are not
 * orthonormal, so σ_j is not a singular value of the operator in its own norm.
 */
public interface SingularSpectrum {
  /** Returns σ_j, largest first. */
  double[] singularValues();

  /** Returns the mode ξ_j, of length n. */
  double[] mode(int j);

  /** Returns the left singular functions φ_j(x) for every j. Only they use the domain kernel. */
  double[] leftFunctions(double[] x);

  /** Returns the right singular functions ψ_j(x) for every j. */
  double[] rightFunctions(double[] x);
}
