package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.EigenSpectrum;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Spectrum;

/** The automatic estimator's model. It keeps its factors, so that it can take more data. */
public final class Automatic extends FittedModel implements AutoModel {
  /** A held-out error above this draws a warning. */
  private static final double POOR = 0.5;

  private final Accumulator data;
  private final Expansion expansion;
  private final double[] heldOutError;
  private final Lazy<List<Posterior>> posteriors;

  private Automatic(Common common, Accumulator data, Expansion expansion, double[] heldOutError) {
    super(common, () -> expansion);
    this.data = data;
    this.expansion = expansion;
    this.heldOutError = heldOutError;
    posteriors = new Lazy<>(() -> posteriors(data));
  }

  static Automatic solve(Accumulator data) {
    Signals signals = data.basis.signals();
    double[] errors = new double[signals.stateCount()];
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < data.basis.parts.size(); i++) {
      int state = data.basis.parts.get(i).features().state();
      errors[state] = Factors.heldOutError(data.basis, i, data.halves, data.backend);
      if (errors[state] > POOR) {
        warnings.add(
            "the model misses "
                + Math.round(100 * errors[state])
                + "% of the change in "
                + signals.states().get(state)
                + " on data that it did not fit; a state or an input may be missing, or the data too few or too noisy");
      }
    }
    for (int i = 0; i < errors.length; i++) {
      if (data.basis.frame.states().factor()[i] == 0 && data.sketch.varies(i)) {
        warnings.add(
            signals.states().get(i)
                + " was constant when the basis was chosen, so the model ignores it; fit afresh");
      }
    }
    for (int j = 0; j < signals.inputCount(); j++) {
      if (data.basis.frame.inputs().factor()[j] == 0 && data.sketch.varies(errors.length + j)) {
        warnings.add(
            "input "
                + signals.inputs().get(j)
                + " was constant when the basis was chosen, so the model ignores it; fit afresh");
      }
    }
    List<Posterior> solutions = posteriors(data);
    double[] noise = new double[errors.length];
    solutions.forEach(
        p ->
            noise[p.features.state()] =
                Math.sqrt(p.noise()) / data.basis.frame.states().factor()[p.features.state()]);
    Expansion expansion = FieldAssembly.of(data.basis.frame, solutions);
    if (!expansion.affine().isFinite()
        || !Checks.finite(errors)
        || !expansion.terms().stream().allMatch(term -> term.coefficients().isFinite())) {
      throw new NumericalException(
          "the solution overflowed; check the units of time and of the states");
    }
    return new Automatic(
        Common.of(signals, data.sketch, noise, warnings, data.backend), data, expansion, errors);
  }

  private static List<Posterior> posteriors(Accumulator data) {
    return data.halves[0].merge(data.halves[1], data.backend).solve(data.basis, data.backend);
  }

  public static Automatic read(Archive archive, LinearAlgebraBackend backend) {
    Common common = Common.read(archive);
    Basis basis = Basis.read(archive.in("basis"));
    basis.requireSame(common.signals());
    int n = common.signals().stateCount();
    return new Automatic(
        common,
        Accumulator.read(archive, basis, backend),
        Expansion.read(archive.in("field"), n, n * basis.frame.channels()),
        archive.numbers("heldOutError", n));
  }

  @Override
  protected void write(Archive archive) {
    expansion.write(archive.in("field"));
    data.basis.write(archive.in("basis"));
    data.write(archive);
    archive.put("heldOutError", heldOutError);
  }

  public Basis basis() {
    return data.basis;
  }

  @Override
  public String method() {
    return "auto";
  }

  @Override
  protected void describe(Map<String, String> summary) {
    data.basis.describe(summary);
    summary.put(
        "held-out error",
        Arrays.stream(data.basis.frame.unknown())
            .mapToObj(i -> signals().states().get(i) + " " + brief(heldOutError[i]))
            .collect(Collectors.joining(", ")));
  }

  @Override
  public double[] heldOutError() {
    return heldOutError.clone();
  }

  @Override
  public double[] standardDeviation(double[] x, double[] u) {
    Checks.state(signals(), x);
    Checks.input(signals(), u);
    Frame frame = data.basis.frame;
    double[] z = frame.states().apply(x);
    double[] channels =
        Dense.tabulate(frame.channels(), c -> c == 0 ? 1 : frame.inputs().apply(c - 1, u[c - 1]));
    double[] deviations = new double[x.length];
    for (Posterior posterior : posteriors.get()) {
      int state = posterior.features.state();
      deviations[state] = frame.unitRate(state) * Math.sqrt(posterior.variance(z, channels));
    }
    Checks.result(deviations, x);
    return deviations;
  }

  @Override
  public AutoModel update(Trajectories more) {
    Accumulator all = new Accumulator(data.basis, data.backend);
    all.merge(data);
    all.add(more, Execution.parallel());
    return all.solve();
  }

  @Override
  public Spectrum spectrum(Feedback feedback) {
    ClosedLoop loop = closeLoop(feedback);
    return new EigenSpectrum(
        loop, Galerkin.project(data.basis, loop, data.backend), true, data.backend);
  }
}
