package org.clmd.core.internal.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.series.GramSums;
import org.clmd.core.model.GramMethod;

/**
 * Chooses a kernel and a ridge by leaving out one trajectory at a time and predicting its
 * displacement. One eigendecomposition of G_β gives that error for every ridge in closed form.
 */
final class CrossValidation {
  private static final int MAX_TRAJECTORIES = 300;
  private static final int MAX_LENGTH = 64;
  private static final double[] WIDTHS = {0.25, 1, 2, 4, 8, 16, 64, 256};

  /** A kernel, a ridge as a share of the Gram matrix's mean diagonal, and the error they gave. */
  record Choice(Kernel kernel, double relativeRidge, double error) {}

  private final Occupations data;
  private final PaperSettings settings;
  private final LinearAlgebraBackend backend;

  private CrossValidation(Occupations data, PaperSettings settings, LinearAlgebraBackend backend) {
    this.data = data;
    this.settings = settings;
    this.backend = backend;
  }

  static Choice choose(
      Trajectories all, Quadrature rule, PaperSettings settings, LinearAlgebraBackend backend) {
    List<Trajectory> some =
        all.list().stream()
            .sorted(Comparator.comparingLong(run -> Sketch.hash(run.state(0))))
            .limit(MAX_TRAJECTORIES)
            .map(run -> run.slice(0, Math.min(run.size(), MAX_LENGTH)))
            .toList();
    Occupations data = Occupations.of(Trajectories.of(all.signals(), some), rule);
    double variance =
        Arrays.stream(Scaling.standardising(data.points()).factor())
            .map(f -> f == 0 ? 0 : 1 / (f * f))
            .sum();
    List<DoubleFunction<Kernel>> families =
        settings.family != null
            ? List.of(settings.family)
            : List.of(
                Plugins.kernelFamily("gaussian:auto"), Plugins.kernelFamily("exponential:auto"));
    List<Kernel> kernels = new ArrayList<>();
    for (DoubleFunction<Kernel> family : families) {
      for (double width : WIDTHS) {
        // Three digits are enough, and can be typed again.
        kernels.add(
            family.apply(
                Double.parseDouble(FittedModel.brief(width * (variance > 0 ? variance : 1)))));
      }
    }
    // The narrowest trials may have no series, though the one that wins has.
    GramMethod method = settings.gram == GramMethod.PAIRS ? GramMethod.PAIRS : GramMethod.AUTO;
    LinearAlgebraBackend sums = new GramSums(backend, method, reason -> {});
    return settings
        .execution
        .withStage("cross-validating")
        .map(kernels, new CrossValidation(data, settings, sums)::score)
        .stream()
        .min(Comparator.comparingDouble(Choice::error))
        .orElseThrow();
  }

  static double meanDiagonal(Matrix gram) {
    return IntStream.range(0, gram.rows()).mapToDouble(i -> gram.get(i, i)).average().orElseThrow();
  }

  private Choice score(Kernel kernel) {
    Choice best = new Choice(kernel, 1e-8, Double.POSITIVE_INFINITY);
    Matrix gram =
        PaperKernels.of(kernel).space(data).gram(data.controlled(), backend, Execution.serial());
    if (!gram.isFinite()) {
      return best;
    }
    LinearAlgebraBackend.SymmetricEigen eigen = backend.symmetricEigen(gram, Execution.serial());
    Matrix projected = Dense.times(eigen.vectors().transpose(), data.displacements());
    double mean = meanDiagonal(gram);
    double floor = gram.rows() * Math.ulp(eigen.values().get(0, 0));
    double[] ridges =
        settings.regularised
            ? new double[] {Math.max(floor, settings.controlRidge)}
            : DoubleStream.iterate(floor, r -> r <= mean, r -> r * 4).toArray();
    for (double ridge : ridges) {
      double error = leaveOneOut(eigen, projected, ridge);
      if (error < best.error) {
        best = new Choice(kernel, ridge / mean, error);
      }
    }
    return best;
  }

  /** Sums norms, not squares, so that a few trajectories at the data's edge do not decide. */
  private static double leaveOneOut(
      LinearAlgebraBackend.SymmetricEigen eigen, Matrix projected, double ridge) {
    Matrix v = eigen.vectors();
    // The factor of ridge cancels, and keeps the squares of a huge kernel's solution from
    // underflowing.
    Matrix scaled =
        Dense.tabulate(
            v.rows(),
            v.columns(),
            (i, k) -> ridge * v.get(i, k) / (Math.max(0, eigen.values().get(0, k)) + ridge));
    Matrix solution = Dense.times(scaled, projected);
    return IntStream.range(0, v.rows())
        .mapToDouble(
            i ->
                Math.sqrt(Dense.dot(solution.row(i), solution.row(i)))
                    / Dense.dot(scaled.row(i), v.row(i)))
        .sum();
  }
}
