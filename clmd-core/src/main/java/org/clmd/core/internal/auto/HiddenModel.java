package org.clmd.core.internal.auto;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.StoredStructure;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.Excitation;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.refine.FreeRun;
import org.clmd.core.internal.refine.Span;
import org.clmd.core.internal.signal.Noise;
import org.clmd.core.model.AutoModel;

/** The automatic estimator's model with states of its own. */
final class HiddenModel extends JudgedModel {
  /** A square root of the parameters' covariance. */
  private final Matrix scatter;

  private HiddenModel(
      Common common,
      Dynamics dynamics,
      Optional<Assessment> assessment,
      Estimate estimate,
      Matrix scatter,
      double[] errors) {
    super(
        common,
        dynamics,
        assessment,
        new Lazy<>(
            () ->
                new Solution(estimate, new Doubt(estimate, List.of(new Doubt.Scattered(scatter))))),
        errors);
    this.scatter = scatter;
  }

  static HiddenModel of(Log log, HiddenSearch.Outcome outcome, List<Remark> faults) {
    Frame frame = log.frame();
    Signals measured = frame.signals();
    Estimate estimate = outcome.estimate().withNoise(outcome.fittedNoise());
    Signals signals = signals(measured, estimate.structure().order());
    Sketch sketch = new Sketch(signals);
    for (Span span : outcome.spans()) {
      Trajectory part = span.run().slice(span.from(), span.to() + 1);
      // The filter's first estimates are only guesses.
      sketch.add(
          part.withStates(new FreeRun(outcome.estimate(), span).states()),
          Math.min(part.size() / 8, 4 * signals.stateCount()),
          part.size(),
          false);
    }
    sketch.recount(log.runs().size(), log.samples());
    double[] noise = Dense.tabulate(frame.measured(), o -> Noise.of(log.runs(), o));
    List<Remark> excitation =
        Excitation.remarks(
            measured, Sketch.of(Trajectories.of(measured, log.runs())), noise, log.backend());
    Optional<Assessment> assessment =
        outcome.assessment().map(judged -> judged.with(excitation, faults));
    return new HiddenModel(
        common(signals, sketch, assessment.map(Assessment::remarks).orElse(faults)),
        assemble(estimate),
        assessment,
        estimate,
        log.refiner(outcome.spans()).scatter(outcome.estimate()),
        measured.states().stream()
            .mapToDouble(
                name ->
                    assessment
                        .map(known -> 1 - known.fitPercent().getOrDefault(name, 100.0) / 100)
                        .orElse(0.0))
            .toArray());
  }

  /** Names the states so that none is taken for a column of the log. */
  private static Signals signals(Signals measured, int order) {
    String prefix =
        Stream.iterate("state", name -> name + "_")
            .filter(
                name ->
                    Stream.concat(measured.states().stream(), measured.inputs().stream())
                        .noneMatch(column -> column.matches("(?i)" + name + "\\d+")))
            .findFirst()
            .orElseThrow();
    return Signals.of(
            IntStream.rangeClosed(1, order).mapToObj(i -> prefix + i).toList(), measured.inputs())
        .withHold(measured.hold())
        .withNotes(measured.notes());
  }

  static HiddenModel read(Archive archive) {
    Common common = Common.read(archive);
    Estimate estimate = StoredStructure.read(archive.in("basis"));
    Structure structure = estimate.structure();
    archive.require(
        "basis/layout",
        structure.hidden()
            && structure.order() == common.signals().stateCount()
            && structure.inputs() == common.signals().inputCount());
    return new HiddenModel(
        common,
        Dynamics.read(archive, common.signals()),
        Assessment.read(archive.in("verdict")),
        estimate,
        archive.matrix("scatter", structure.width(), structure.width()),
        archive.numbers("heldOutError", structure.outputs()));
  }

  @Override
  protected void write(Archive archive) {
    super.write(archive);
    StoredStructure.write(estimate(), archive.in("basis"));
    archive.put("scatter", scatter);
  }

  @Override
  double[] ridges() {
    return estimate().precision();
  }

  @Override
  public AutoModel update(Trajectories more) {
    throw new InvalidInputException(
        "a model with hidden states (--measured) cannot be updated; fit the old and the new logs together");
  }
}
