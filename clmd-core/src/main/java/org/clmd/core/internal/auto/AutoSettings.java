package org.clmd.core.internal.auto;

import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Quadrature;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.propose.Choices;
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
  public List<String> angles = List.of();

  /** Given dead times: one for each input, or one for all. */
  public double @Nullable [] delays;

  /** Whether to look for dead times, and for curves. Unless told, only hidden states do. */
  public boolean estimateDelays;

  public @Nullable Boolean inputCurves;
  public boolean hidden;
  public @Nullable Integer order;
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
    copy.angles = angles;
    copy.delays = delays;
    copy.estimateDelays = estimateDelays;
    copy.inputCurves = inputCurves;
    copy.hidden = hidden;
    copy.order = order;
    copy.basis = basis;
    copy.backend = backend;
    copy.execution = execution;
    return copy;
  }

  Choices choices() {
    return new Choices(kernel, rank, lengthScales, ridge);
  }

  /** Returns the given dead times, or zeros, in windows. */
  double[] delays(Frame frame) {
    double[] given = delays;
    return Dense.tabulate(
        frame.signals().inputCount(),
        j -> given == null ? 0 : given[j % given.length] / frame.window());
  }
}
