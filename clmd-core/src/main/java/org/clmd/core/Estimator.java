package org.clmd.core;

import java.util.concurrent.CancellationException;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.Progress;
import org.clmd.api.Quadrature;
import org.clmd.api.Trajectories;
import org.clmd.core.model.Model;

/**
 * A method with its settings. Only clmd implements this.
 *
 * @param <M> the kind of model that it fits
 */
public sealed interface Estimator<M extends Model> permits AutoEstimator, PaperEstimator {
  /**
   * Fits a model. The result is the same on every run and for any number of threads.
   *
   * @throws InvalidInputException if a setting does not suit the data, or the heap is too small
   * @throws NumericalException if a kernel overflows
   * @throws CancellationException if this thread is interrupted
   */
  M fit(Trajectories data);

  /** Returns a copy that integrates with this rule. */
  Estimator<M> quadrature(Quadrature rule);

  /** Returns a copy that uses this backend in place of {@link Plugins#backend()}. */
  Estimator<M> backend(LinearAlgebraBackend backend);

  /** Returns a copy that uses the backend of this name. */
  Estimator<M> backend(String name);

  /** Returns a copy that uses this many threads in place of one for each core. */
  Estimator<M> threads(int count);

  /** Returns a copy that reports its progress. */
  Estimator<M> progress(Progress listener);
}
