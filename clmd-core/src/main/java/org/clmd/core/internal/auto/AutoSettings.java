package org.clmd.core.internal.auto;

import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Quadrature;
import org.clmd.core.internal.algebra.Scaling;
import org.jspecify.annotations.Nullable;

/**
 * The automatic estimator's overrides. The estimator copies it before any change, and never changes
 * it after.
 */
public final class AutoSettings {
  public @Nullable Kernel kernel;
  public @Nullable Quadrature quadrature;
  public @Nullable Scaling scaling;
  public @Nullable Double window;
  public @Nullable Integer rank;
  public double @Nullable [] lengthScales;
  public @Nullable Double ridge;
  public @Nullable Basis basis;
  public @Nullable LinearAlgebraBackend backend;
  public Execution execution = Execution.parallel();

  public AutoSettings copy() {
    AutoSettings copy = new AutoSettings();
    copy.kernel = kernel;
    copy.quadrature = quadrature;
    copy.scaling = scaling;
    copy.window = window;
    copy.rank = rank;
    copy.lengthScales = lengthScales;
    copy.ridge = ridge;
    copy.basis = basis;
    copy.backend = backend;
    copy.execution = execution;
    return copy;
  }
}
