package org.clmd.core.internal.paper;

import java.util.function.DoubleFunction;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Quadrature;
import org.clmd.api.VectorKernel;
import org.clmd.core.model.GramMethod;
import org.jspecify.annotations.Nullable;

/**
 * A paper estimator's settings. The estimator copies it before any change, and never changes it
 * after.
 */
public final class PaperSettings {
  public @Nullable Kernel range;
  public @Nullable VectorKernel control;
  public @Nullable Kernel domain;
  public @Nullable Quadrature quadrature;
  public @Nullable LinearAlgebraBackend backend;
  public Execution execution = Execution.parallel();
  public GramMethod gram = GramMethod.AUTO;

  /** Range kernels by width, to choose among in place of the built-in ones. */
  public @Nullable DoubleFunction<Kernel> family;

  public double controlRidge;
  public double rangeRidge;
  public double cutoff;

  /** Whether the user asked for a ridge or a cut-off, which cross-validation then leaves alone. */
  public boolean regularised;

  public PaperSettings copy() {
    PaperSettings copy = new PaperSettings();
    copy.range = range;
    copy.control = control;
    copy.domain = domain;
    copy.quadrature = quadrature;
    copy.backend = backend;
    copy.execution = execution;
    copy.controlRidge = controlRidge;
    copy.rangeRidge = rangeRidge;
    copy.cutoff = cutoff;
    copy.gram = gram;
    copy.family = family;
    copy.regularised = regularised;
    return copy;
  }
}
