package org.clmd.core.internal.paper;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.api.Trajectories;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.series.GramSums;
import org.clmd.core.internal.signal.Noise;
import org.clmd.core.model.PaperModel;
import org.jspecify.annotations.Nullable;

/** One fit by one of the paper's methods: settle the kernels, assemble the Gram matrices, solve. */
public final class PaperFit {
  /** The Gram matrices, their factors and working copies. */
  private static final int SQUARE_MATRICES = 7;

  /** The samples in their several forms, the field at them, and its coefficients. */
  private static final int FIELDS_PER_SAMPLE = 6;

  private static final int MAX_TRAJECTORIES = 16_000;
  private static final int FEW_TRAJECTORIES = 10;

  private final Trajectories data;
  private final PaperSettings settings;
  private final LinearAlgebraBackend backend;
  private final Quadrature rule;
  private final Occupations occupations;
  private final PaperKernels kernels;
  private final CrossValidation.@Nullable Choice choice;

  public PaperFit(Trajectories data, PaperSettings settings) {
    requireRoom(data.size(), data.sampleCount(), data.signals());
    this.data = data;
    this.settings = settings;
    backend = settings.backend != null ? settings.backend : Plugins.backend();
    rule = settings.quadrature != null ? settings.quadrature : Plugins.quadrature("simpson");
    occupations = Occupations.of(data, rule);
    Kernel range = settings.range;
    VectorKernel control = settings.control;
    if (settings.family != null && control != null) {
      throw new InvalidInputException(
          "a kernel whose width is tuned serves as the control kernel too; give no other, or give the width");
    }
    if (range == null && control != null) {
      range =
          control.kernels().stream()
              .findFirst()
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "this control kernel has no scalar part; give a range kernel too"));
    }
    if (range == null) {
      choice = CrossValidation.choose(data, rule, settings, backend);
      range = choice.kernel();
    } else {
      choice = null;
    }
    kernels =
        new PaperKernels(
            range,
            control != null ? control : PaperKernels.of(range).control(),
            settings.domain != null ? settings.domain : range);
    kernels.check(occupations);
  }

  /** Refuses, before anything is allocated, a fit that the heap cannot hold. */
  public static void requireRoom(long trajectories, long samples, Signals signals) {
    String what =
        "a fit of "
            + trajectories
            + " trajectories and "
            + samples
            + " samples by the paper's methods";
    String remedy = "use fewer trajectories or the method auto, which grows linearly";
    if (trajectories > MAX_TRAJECTORIES) {
      throw new InvalidInputException(
          what + " passes their limit of " + MAX_TRAJECTORIES + " trajectories; " + remedy);
    }
    Checks.heap(
        (double) SQUARE_MATRICES * trajectories * trajectories
            + (double) FIELDS_PER_SAMPLE
                * samples
                * signals.stateCount()
                * (signals.inputCount() + 1),
        what,
        remedy);
  }

  public <M extends PaperModel> M run(Algorithm<M> algorithm) {
    Set<String> reasons = new LinkedHashSet<>();
    LinearAlgebraBackend sums = new GramSums(backend, settings.gram, reasons::add);
    ControlSpace space = kernels.space(occupations);
    // G_r is (33), and G_β is (32).
    Matrix rangeGram =
        sums.gram(
            kernels.range(),
            occupations.plain(),
            settings.execution.withStage("range Gram matrix"));
    requireFinite(rangeGram, "range kernel " + kernels.range());
    String rangeReason = String.join("", reasons);
    reasons.clear();
    Matrix controlGram =
        space.gram(
            occupations.controlled(), sums, settings.execution.withStage("control Gram matrix"));
    requireFinite(controlGram, "control kernel " + kernels.control());
    String controlReason = String.join("; ", reasons);
    Execution execution = settings.execution.withStage("decomposing");
    List<GramInverse> inverses =
        execution.map(
            List.of(true, false),
            isRange -> {
              Matrix gram = isRange ? rangeGram : controlGram;
              return GramInverse.of(
                  gram,
                  regularisation(gram, isRange ? settings.rangeRidge : settings.controlRidge),
                  backend,
                  Execution.serial());
            });
    GramInverse range = inverses.get(0);
    GramInverse control = inverses.get(1);
    Matrix alpha = control.solve(occupations.displacements());
    Matrix loopAlpha =
        control.solve(
            algorithm.field.apply(
                new Algorithm.Known(occupations, kernels, range, sums, execution)));
    Matrix atSamples =
        space.superpose(
            occupations.controlled(),
            loopAlpha,
            sums,
            settings.execution.withStage("field at the samples"));
    settings.execution.withStage("checking the fit").report(0);
    if (!alpha.isFinite() || !atSamples.isFinite()) {
      throw new NumericalException("the solution overflowed; raise the ridge or widen the kernels");
    }

    Solution solution =
        new Solution(
            occupations,
            kernels,
            range,
            control,
            alpha,
            Dense.times(controlGram, loopAlpha),
            atSamples,
            new Solution.Notes(
                how(),
                settings.gram,
                rangeReason.equals(controlReason)
                    ? rangeReason
                    : "range: " + rangeReason + "; control: " + controlReason));

    FittedModel.Common common =
        FittedModel.Common.of(
            data.signals(),
            Sketch.of(data),
            Dense.tabulate(data.signals().stateCount(), i -> Noise.of(data.list(), i)),
            warnings(),
            backend);
    return FittedModel.runOn(algorithm.model.apply(common, solution), backend, settings.execution);
  }

  private String how() {
    return "quadrature "
        + rule.spec().map(Spec::toString).orElse("custom")
        + (choice == null
            ? ""
            : "; kernel" + (settings.regularised ? "" : " and ridge") + " by cross-validation");
  }

  private Regularisation regularisation(Matrix gram, double given) {
    return new Regularisation(
        choice == null || settings.regularised
            ? given
            : choice.relativeRidge() * CrossValidation.meanDiagonal(gram),
        settings.cutoff);
  }

  private List<String> warnings() {
    return data.size() >= FEW_TRAJECTORIES
        ? List.of()
        : List.of(
            "this method gets one equation from each trajectory and has only "
                + data.size()
                + "; cut them into many short ones, or use the method auto");
  }

  private void requireFinite(Matrix gram, String kernel) {
    if (!gram.isFinite()) {
      int worst =
          IntStream.range(0, gram.rows())
              .filter(i -> !Double.isFinite(gram.get(i, i)))
              .findFirst()
              .orElse(0);
      throw new NumericalException(
          "the "
              + kernel
              + " overflows on trajectory "
              + data.get(worst).name()
              + "; raise its width, scale the data, or use a gaussian kernel");
    }
  }
}
