package org.clmd.core;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Progress;
import org.clmd.api.Quadrature;
import org.clmd.api.Trajectories;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.paper.Algorithm;
import org.clmd.core.internal.paper.PaperFit;
import org.clmd.core.internal.paper.PaperSettings;
import org.clmd.core.model.GramMethod;
import org.clmd.core.model.PaperModel;

/**
 * One of the paper's two methods, as published. It costs O(P) or O(P²) in the number of samples, as
 * {@link GramMethod} explains, and O(M²) memory in the number of trajectories, of which it takes at
 * most 16,000.
 *
 * <p>Given no kernel, it chooses one, and a ridge, by cross-validation. Given a kernel, it uses the
 * pseudoinverse unless given a ridge. The default rule is Simpson's.
 *
 * @param <M> the kind of model that it fits
 */
public final class PaperEstimator<M extends PaperModel> implements Estimator<M> {
  private final Algorithm<M> algorithm;
  private final PaperSettings settings;

  PaperEstimator(Algorithm<M> algorithm, PaperSettings settings) {
    this.algorithm = algorithm;
    this.settings = settings;
  }

  private PaperEstimator<M> with(Consumer<PaperSettings> change) {
    PaperSettings copy = settings.copy();
    change.accept(copy);
    return new PaperEstimator<>(algorithm, copy);
  }

  /** Sets K̃_r, which is CLDMD's only scalar kernel and the default for the other two. */
  public PaperEstimator<M> rangeKernel(Kernel kernel) {
    return with(
        s -> {
          s.range = kernel;
          s.family = null;
        });
  }

  /**
   * Chooses K̃_r among a family by cross-validation, with the ridge unless one is set. It serves as
   * the control kernel too, so set no other.
   *
   * @param family the kernel of each width ρ, a squared distance, as {@code Kernels::gaussian} or
   *     {@link Plugins#kernelFamily} gives
   * @since 1.1.0
   */
  public PaperEstimator<M> kernelFamily(DoubleFunction<Kernel> family) {
    return with(
        s -> {
          s.range = null;
          s.family = family;
        });
  }

  /**
   * Sets how the matrices are formed. With {@link GramMethod#SERIES}, a fit refuses a kernel that
   * has no series of at most a million terms.
   *
   * @since 1.1.0
   */
  public PaperEstimator<M> gram(GramMethod method) {
    return with(s -> s.gram = method);
  }

  /** Sets K, of size (m + 1) × (m + 1). */
  public PaperEstimator<M> controlKernel(VectorKernel kernel) {
    return with(s -> s.control = kernel);
  }

  /** Sets K to a diagonal, drift first; one kernel serves every channel. */
  public PaperEstimator<M> controlKernel(Kernel... diagonal) {
    return controlKernel(Plugins.vectorKernel("diagonal", List.of(diagonal)));
  }

  /** Sets K̃_d, which enters SCLDMD's left singular functions and nothing else. */
  public PaperEstimator<M> domainKernel(Kernel kernel) {
    return with(s -> s.domain = kernel);
  }

  /** Sets both ridges. */
  public PaperEstimator<M> ridge(double both) {
    return ridge(both, both);
  }

  /** Inverts G_β + ε I and G_r + ε̃ I. A ridge of 0 selects the pseudoinverse for its matrix. */
  public PaperEstimator<M> ridge(double control, double range) {
    return with(
        s -> {
          s.controlRidge = Checks.nonNegative("ridge", control);
          s.rangeRidge = Checks.nonNegative("ridge", range);
          s.regularised = true;
        });
  }

  /**
   * Makes the pseudoinverse drop eigenvalues under this share, between 0 and 1, of the largest. The
   * default is MATLAB's: those under M · ulp(largest).
   */
  public PaperEstimator<M> cutoff(double share) {
    if (!(share > 0 && share < 1)) {
      throw new InvalidInputException("cutoff must be between 0 and 1, not " + share);
    }
    return with(
        s -> {
          s.cutoff = share;
          s.regularised = true;
        });
  }

  @Override
  public PaperEstimator<M> quadrature(Quadrature rule) {
    return with(s -> s.quadrature = rule);
  }

  @Override
  public PaperEstimator<M> backend(LinearAlgebraBackend backend) {
    return with(s -> s.backend = backend);
  }

  @Override
  public PaperEstimator<M> backend(String name) {
    return backend(Plugins.backend(name));
  }

  @Override
  public PaperEstimator<M> threads(int count) {
    return with(s -> s.execution = s.execution.withThreads(count));
  }

  @Override
  public PaperEstimator<M> progress(Progress listener) {
    return with(s -> s.execution = s.execution.withProgress(listener));
  }

  @Override
  public M fit(Trajectories data) {
    return new PaperFit(data, settings).run(algorithm);
  }
}
