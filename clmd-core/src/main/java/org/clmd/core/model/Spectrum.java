package org.clmd.core.model;

import java.util.List;
import org.clmd.api.Complex;

/** Eigenpairs of a closed loop's Liouville operator: x ≈ Σ ξ_j φ_j(x) and dφ_j/dt ≈ λ_j φ_j. */
public interface Spectrum {
  /** Returns the eigenvalues λ_j. */
  List<Complex> eigenvalues();

  /** Returns the mode ξ_j, of length n. */
  List<Complex> mode(int j);

  /**
   * Returns the mode in the plant's {@link Plant#readings}: that of its outputs, if it hides its
   * states.
   *
   * @since 1.1.0
   */
  default List<Complex> readingMode(int j) {
    return mode(j);
  }

  /** Returns φ_j(x) for every j. */
  List<Complex> eigenfunctions(double[] x);

  /**
   * Returns ‖∇φ_j · F − λ_j φ_j‖ / ‖φ_j‖ over a sample of the data, for every j. A pair whose
   * residual is not small beside the plant's rates is spurious.
   */
  double[] residuals();

  /** Predicts directly, as Σ ξ_j φ_j(x0) exp(λ_j (t − times[0])), at increasing times. */
  Prediction predict(double[] x0, double[] times);
}
