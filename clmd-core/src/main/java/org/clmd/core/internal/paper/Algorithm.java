package org.clmd.core.internal.paper;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel.Common;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.PaperModel;
import org.clmd.core.model.ScldmdModel;

/**
 * One of the two algorithms of Rosenfeld and Kamalapurkar, "Dynamic Mode Decomposition with Control
 * Liouville Operators" (arXiv 2101.02620), whose equations this package cites by number.
 *
 * <p>Both closed-loop fields have the form X G_β⁺ Iᵀ G_r⁺ r(x). Each algorithm derives its own n ×
 * M matrix X, and the rest of a fit is shared.
 */
public final class Algorithm<M extends PaperModel> {
  public static final Algorithm<ScldmdModel> SCLDMD = new Algorithm<>(Scldmd::field, Scldmd::new);
  public static final Algorithm<CldmdModel> CLDMD = new Algorithm<>(Cldmd::field, Cldmd::new);

  /** What X may be derived from. */
  record Known(
      Occupations data,
      PaperKernels kernels,
      GramInverse range,
      LinearAlgebraBackend sums,
      Execution execution) {}

  /** Gives Xᵀ. */
  final Function<Known, Matrix> field;

  final BiFunction<Common, Solution, M> model;

  private Algorithm(Function<Known, Matrix> field, BiFunction<Common, Solution, M> model) {
    this.field = field;
    this.model = model;
  }

  public M read(Archive archive, LinearAlgebraBackend backend) {
    Common common = Common.read(archive);
    return model.apply(common, Solution.read(archive, common.signals(), backend));
  }
}
