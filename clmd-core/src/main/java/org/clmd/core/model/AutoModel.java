package org.clmd.core.model;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;

/** A model from the automatic estimator, which can be updated and says how far to trust it. */
public interface AutoModel extends Model {
  /** Returns the predictive standard deviation of each of the n entries of f(x) + g(x) u. */
  double[] standardDeviation(double[] x, double[] u);

  /**
   * Returns, for each state, the relative RMS error in its change over windows that were left out:
   * half of the windows are fitted and the other half predicted, both ways round. It includes the
   * noise.
   */
  double[] heldOutError();

  /**
   * Returns the model fitted to its data and these too, in the same basis. The old data are not
   * needed.
   *
   * @throws InvalidInputException if the data have other signals than the model
   */
  AutoModel update(Trajectories more);

  /**
   * Returns the closed loop's Liouville spectrum in this model's basis, smallest residual first.
   */
  Spectrum spectrum(Feedback feedback);
}
