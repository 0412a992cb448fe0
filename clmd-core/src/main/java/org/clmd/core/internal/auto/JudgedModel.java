package org.clmd.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.EigenSpectrum;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.field.TrustedRegion;
import org.clmd.core.internal.field.Version;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Spectrum;
import org.clmd.core.model.Verdict;

/** What the automatic estimator's models share: a verdict, and a measure of their own doubt. */
abstract class JudgedModel extends FittedModel implements AutoModel {
  private final Optional<Assessment> assessment;
  private final Supplier<Solution> solution;
  private final double[] heldOutError;
  private final Lazy<Double> widening = new Lazy<>(this::calibrate);

  JudgedModel(
      Common common,
      Dynamics dynamics,
      Optional<Assessment> assessment,
      Supplier<Solution> solution,
      double[] heldOutError) {
    super(
        common,
        dynamics,
        new TrustedRegion(
            common.signals(),
            common.sketch(),
            dynamics,
            (x, u) -> solution.get().doubt().deviations(x, u, dynamics)));
    this.assessment = assessment;
    this.solution = solution;
    this.heldOutError = heldOutError;
  }

  /** Describes a fit made now, whose warnings are its findings. */
  static Common common(Signals signals, Sketch sketch, List<Remark> remarks) {
    return new Common(
        signals, sketch, remarks.stream().map(Remark::message).toList(), Version.CURRENT);
  }

  /** Refuses dynamics that are not finite. */
  static Dynamics assemble(Estimate estimate) {
    if (!Checks.finite(estimate.structure().plain(estimate.parameters()))) {
      throw overflow();
    }
    Dynamics dynamics = Assembly.of(estimate);
    Expansion field = (Expansion) dynamics.columns().get();
    if (!field.affine().isFinite()
        || !field.terms().stream().allMatch(term -> term.coefficients().isFinite())) {
      throw overflow();
    }
    return dynamics;
  }

  static NumericalException overflow() {
    return new NumericalException(
        "the solution overflowed; check the units of time and of the states");
  }

  final Estimate estimate() {
    return solution.get().estimate();
  }

  @Override
  protected void write(Archive archive) {
    dynamics().write(archive);
    assessment.ifPresent(known -> known.write(archive.in("verdict")));
    archive.put("heldOutError", heldOutError);
  }

  @Override
  public final String method() {
    return "auto";
  }

  @Override
  protected final void introduce(Map<String, String> summary, long samples) {
    assessment.ifPresent(known -> Summary.addVerdict(known, samples, summary));
    Summary.addLearned(this, estimate(), summary);
  }

  @Override
  protected final void describe(Map<String, String> summary) {
    Summary.addDetails(this, estimate().structure(), ridges(), summary);
  }

  /** Returns each weight's ridge. */
  abstract double[] ridges();

  @Override
  public final Optional<Verdict> verdict() {
    return assessment.map(Verdict.class::cast);
  }

  @Override
  public final double[] heldOutError() {
    return heldOutError.clone();
  }

  @Override
  public final double[] standardDeviation(double[] x, double[] u) {
    Checks.state(signals(), x);
    Checks.input(signals(), u);
    double[] deviations = solution.get().doubt().deviations(x, u, dynamics());
    Checks.result(deviations, x);
    return deviations;
  }

  @Override
  public final List<Plant> draws(int count, long seed) {
    return solution.get().doubt().draws(this, count, seed, widening.get());
  }

  private double calibrate() {
    return assessment
        .map(
            known ->
                Calibration.widening(
                    this, known, solution.get().doubt().draws(this, Calibration.DRAWS, 0, 1)))
        .orElse(Calibration.LEAST);
  }

  @Override
  public final Spectrum spectrum(Feedback feedback) {
    if (Arrays.stream(delays()).anyMatch(delay -> delay > 0) && feedsBack(feedback)) {
      throw new InvalidInputException(
          "a loop with dead time has no Liouville spectrum of its state alone; give a constant input for the plant's own, or use analyze for the loop's eigenvalues");
    }
    ClosedLoop loop = closeLoop(feedback);
    return new EigenSpectrum(
        loop, Galerkin.project(estimate().structure(), loop, backend()), true, backend());
  }

  /** Returns whether a law's input differs over the data. A constant one is the same when late. */
  private boolean feedsBack(Feedback feedback) {
    double[] u = new double[signals().inputCount()];
    List<double[]> inputs =
        Arrays.stream(coverage().samples()).map(x -> feedback.input(reading(x, u))).toList();
    return inputs.stream().anyMatch(input -> !Arrays.equals(input, inputs.get(0)));
  }
}
