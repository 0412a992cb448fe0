package org.clmd.core.internal.auto;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.Excitation;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Model;

/**
 * The automatic estimator's model of measured states. It keeps its factors, so that it can take
 * more data.
 */
public final class Automatic extends JudgedModel {
  private final Accumulator data;

  private Automatic(
      Common common,
      Dynamics dynamics,
      Optional<Assessment> assessment,
      Supplier<Solution> solution,
      double[] heldOutError,
      Accumulator data) {
    super(common, dynamics, assessment, solution, heldOutError);
    this.data = data;
  }

  static Automatic solve(Accumulator data) {
    Basis basis = data.basis;
    Frame frame = basis.frame();
    Solution solution = Solution.of(data);
    Dynamics dynamics = assemble(solution.estimate());
    double[] errors =
        basis.refinement.map(Basis.Refinement::heldOutError).orElseGet(() -> heldOutErrors(data));
    if (!Checks.finite(errors)) {
      throw overflow();
    }
    double[] sensors = solution.estimate().noise().sensors();
    double[] noise =
        Dense.tabulate(
            errors.length,
            i ->
                i < sensors.length && frame.varies(i)
                    ? Math.sqrt(sensors[i]) / frame.states().factor()[i]
                    : 0);
    List<Remark> excitation =
        Stream.concat(
                Excitation.remarks(basis.signals(), data.sketch, noise, data.backend).stream(),
                ignored(data))
            .toList();
    Optional<Assessment> assessment =
        basis.assessment.map(tuned -> tuned.with(excitation, data.faults));
    List<Remark> remarks =
        assessment
            .map(Assessment::remarks)
            .orElse(Stream.concat(excitation.stream(), data.faults.stream()).toList());
    return new Automatic(
        common(basis.signals(), data.sketch, remarks),
        dynamics,
        assessment,
        () -> solution,
        errors,
        data);
  }

  private static double[] heldOutErrors(Accumulator data) {
    double[] errors = new double[data.basis.signals().stateCount()];
    int[] unknown = data.basis.frame().unknown();
    for (int i = 0; i < unknown.length; i++) {
      errors[unknown[i]] = Factors.heldOutError(data.basis, i, data.halves, data.backend);
    }
    return errors;
  }

  private static Stream<Remark> ignored(Accumulator data) {
    Frame frame = data.basis.frame();
    Signals signals = frame.signals();
    int n = signals.stateCount();
    return IntStream.range(0, n + signals.inputCount())
        .filter(
            c ->
                (c < n ? frame.states().factor()[c] : frame.inputs().factor()[c - n]) == 0
                    && data.sketch.varies(c))
        .mapToObj(c -> c < n ? signals.states().get(c) : "input " + signals.inputs().get(c - n))
        .map(
            name ->
                Remark.of(
                    "ignored-signal",
                    name
                        + " was constant when the basis was chosen, so the model ignores it; fit afresh"));
  }

  /** Reads a model of the method auto, whether its states are measured or hidden. */
  public static AutoModel read(Archive archive, LinearAlgebraBackend backend) {
    if (archive.has("outputs/names")) {
      return HiddenModel.read(archive);
    }
    Common common = Common.read(archive);
    Basis basis = Basis.read(archive.in("basis"));
    basis.requireSame(common.signals());
    Accumulator data = Accumulator.read(archive, basis, backend);
    return new Automatic(
        common,
        Dynamics.read(archive, common.signals()),
        Assessment.read(archive.in("verdict")),
        new Lazy<>(() -> Solution.of(data)),
        archive.numbers("heldOutError", common.signals().stateCount()),
        data);
  }

  /** Returns the basis of a model of measured states. */
  public static Basis basisOf(Model model) {
    if (FittedModel.of(model) instanceof Automatic automatic) {
      return automatic.data.basis;
    }
    throw new InvalidInputException(
        "a model with hidden states (--measured) has no basis to fold more data into; fit all the data afresh, on one machine");
  }

  @Override
  protected void write(Archive archive) {
    super.write(archive);
    data.basis.write(archive.in("basis"));
    data.write(archive);
  }

  @Override
  double[] ridges() {
    return data.basis.estimate.precision();
  }

  @Override
  public AutoModel update(Trajectories more) {
    Accumulator all = new Accumulator(data.basis, data.backend);
    all.merge(data);
    all.add(more, execution());
    return runOn(all.solve(), data.backend, execution());
  }
}
