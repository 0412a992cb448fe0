package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.diagnose.Diagnosis;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.InputSearch;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Score;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.propose.InputCurves;
import org.clmd.core.internal.propose.Ladder;
import org.clmd.core.internal.propose.Proposal;
import org.clmd.core.internal.propose.Sample;
import org.clmd.core.internal.refine.Anchor;
import org.clmd.core.internal.refine.Refiner;
import org.jspecify.annotations.Nullable;

/**
 * Takes a log of measured states up the ladder, and keeps the simplest rung that no richer one
 * beats.
 */
final class MeasuredSearch {
  /** The samples that refine and judge. The rest come in with the last step. */
  private static final int SAMPLES = 16_000;

  /** Clean data need fewer samples to show that they are. */
  private static final int FIRST_SAMPLES = 2500;

  /** Enough for the few parameters of dead times and curves. */
  private static final int INPUT_SAMPLES = 5000;

  /** With a free-run error under this, the integrals have left nothing worth refining. */
  private static final double CLEAN = 1e-3;

  /** Refinement does not make up for an error this many times the best rung's. */
  private static final double HOPELESS = 6;

  /** A rung with more parameters is refined only if it already runs better than those below. */
  private static final int CHEAP = 60;

  private static final int LARGE = 200;

  private static final int STEPS = 8;

  /** A linear model that is only the baseline gets fewer steps. */
  private static final int BASELINE_STEPS = 3;

  /** A dead time under this share of a step is none. */
  static final double LEAST_DELAY = 0.02;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Rung(Proposal proposal, Candidate plain, double[] heldOutError) {}

  private final Log log;
  private final AutoSettings settings;
  private final Execution execution;

  /** An estimate with the dead times and curves that were asked for, if any were. */
  private @Nullable Estimate inputs;

  MeasuredSearch(Log log, AutoSettings settings) {
    this.log = log;
    this.settings = settings;
    execution = settings.execution;
  }

  Basis run() {
    Ladder ladder = ladder(log.runs());
    if (settings.delays != null
        || settings.estimateDelays
        || Boolean.TRUE.equals(settings.inputCurves)) {
      Estimate found = findInputs(ladder.linear().estimate());
      inputs = found;
      ladder = ladder(log.runs().stream().map(run -> InputCurves.asTheyAct(run, found)).toList());
    }
    List<Proposal> proposals = new ArrayList<>(ladder.climb());
    if (settings.choices().isBinding() && proposals.size() > 2) {
      proposals.subList(1, proposals.size() - 1).clear();
    }
    Proposal richest = proposals.get(proposals.size() - 1);
    Trials trials = log.trials(log.spans(false, FIRST_SAMPLES), start(richest));
    Rung top = judged(richest, trials);
    boolean finished = top.plain.score().typical() < CLEAN || settings.ridge != null;
    if (inputs == null && (finished || isLargeAndExact(top.plain))) {
      Candidate linear = proposals.size() == 1 ? top.plain : judged(proposals.get(0), trials).plain;
      Candidate winner = finished ? top.plain : polished(top.plain, trials);
      return basis(top, winner, trials, List.of(linear, winner));
    }
    if (log.samples() > FIRST_SAMPLES) {
      trials = log.trials(log.spans(false, SAMPLES), start(richest));
      top = judged(richest, trials);
    }
    List<Rung> rungs = new ArrayList<>();
    for (Proposal proposal : proposals) {
      rungs.add(proposal.equals(richest) ? top : judged(proposal, trials));
    }
    return choose(rungs, trials);
  }

  private Basis choose(List<Rung> rungs, Trials trials) {
    double least =
        rungs.stream().mapToDouble(rung -> rung.plain.score().loss()).min().orElseThrow();
    List<Candidate> tried = new ArrayList<>();
    Rung chosen = rungs.get(0);
    Candidate linear =
        refined(
            chosen,
            trials,
            chosen.plain.score().loss() < HOPELESS * least ? STEPS : BASELINE_STEPS);
    Candidate winner = linear;
    tried.add(linear);
    double below = chosen.plain.score().loss();
    for (int r = 1; r < rungs.size(); r++) {
      execution.withStage("refining").report((double) r / rungs.size());
      Rung rung = rungs.get(r);
      boolean binding = settings.choices().isBinding();
      double loss = rung.plain.score().loss();
      boolean promising =
          loss < HOPELESS * least && (loss < below || rung.plain.structure().width() <= CHEAP);
      below = Math.min(below, loss);
      if (binding || (promising && !isAtNoise(winner))) {
        Candidate candidate = refined(rung, trials, STEPS);
        boolean usable = candidate.refined() || inputs == null;
        Limits.refuseIf(
            binding && !usable,
            "a model of this rank is too large to take dead times or curves; lower the rank");
        tried.add(candidate);
        if (usable
            && (binding
                || (candidate.score().beats(winner.score(), margin(winner))
                    && candidate.score().error() < linear.score().error()))) {
          winner = candidate;
          chosen = rung;
        }
      }
    }
    execution.withStage("refining").report(1);
    return basis(chosen, winner, trials, tried);
  }

  /** On data with no noise, a large rung that runs well has no rival below it. */
  private boolean isLargeAndExact(Candidate richest) {
    double error = richest.score().error();
    return richest.structure().width() > LARGE
        && error < Score.WORTHWHILE
        && noise(richest.score()) < Score.WORTHWHILE * error;
  }

  /**
   * Takes out the quadrature's error, which a plant faster than its sampling leaves. The last step,
   * which all the data take, is enough for that.
   */
  private Candidate polished(Candidate plain, Trials trials) {
    if (plain.structure().width() > Limits.MAX_REFINED) {
      return plain;
    }
    Candidate refined = trials.score(plain.estimate(), plain.fittedNoise());
    // The worst folds hold the extremes, which both miss alike.
    return refined.score().typical() < plain.score().typical() ? refined : plain;
  }

  private double noise(Score score) {
    return Arrays.stream(score.scored()).mapToDouble(log::noise).average().orElse(0);
  }

  /**
   * Returns whether a richer model could not win by a worthwhile margin, even if it were perfect.
   */
  private boolean isAtNoise(Candidate candidate) {
    return noiseShare(candidate) > 1 - Score.WORTHWHILE;
  }

  /** Returns the share of a model's error that saves a worthwhile share of what is not noise. */
  private double margin(Candidate simpler) {
    return Score.WORTHWHILE * (1 - Math.pow(noiseShare(simpler), 2));
  }

  private double noiseShare(Candidate candidate) {
    Score score = candidate.score();
    // Differences take fast motion for noise, and the likelihood slow noise; the lesser is safe.
    double[] fitted = candidate.fittedNoise().sensors();
    double noise =
        Arrays.stream(score.scored())
            .mapToDouble(o -> Math.min(log.noise(o), Math.sqrt(fitted[o])))
            .average()
            .orElse(0);
    return noise / score.error();
  }

  private Ladder ladder(List<Trajectory> runs) {
    IdentityHashMap<Trajectory, IntUnaryOperator> folds = new IdentityHashMap<>();
    for (int r = 0; r < runs.size(); r++) {
      folds.put(runs.get(r), log.folds().of(log.runs().get(r)));
    }
    Sample sample =
        Sample.of(
            runs,
            log.frame(),
            window ->
                Objects.requireNonNull(folds.get(window.run()))
                    .applyAsInt((window.from() + window.to()) / 2),
            log.folds().repeats());
    return new Ladder(sample, settings.choices(), log.backend(), execution);
  }

  private Estimate findInputs(Estimate linear) {
    execution.withStage("finding dead times and curves").report(0);
    Limits.refuseIf(
        linear.structure().width() > Limits.MAX_REFINED,
        "a plant with this many states cannot take dead times or curves");
    Refiner refiner = log.refiner(log.spans(false, INPUT_SAMPLES));
    Estimate estimate =
        linear.in(linear.structure().withDelays(settings.delays(log.frame()), false));
    if (settings.estimateDelays) {
      estimate = InputSearch.withDelays(log, refiner, estimate);
    }
    if (Boolean.TRUE.equals(settings.inputCurves)) {
      estimate = InputSearch.withCurves(log, refiner, estimate);
    }
    return refiner.byLikelihood(estimate, STEPS).estimate();
  }

  private Estimate start(Proposal proposal) {
    return withInputs(proposal.estimate());
  }

  private Estimate withInputs(Estimate estimate) {
    return inputs == null ? estimate : estimate.withInputsOf(inputs);
  }

  private Rung judged(Proposal proposal, Trials trials) {
    execution.withStage("judging").report(0);
    Proposal.HeldOut heldOut =
        proposal.heldOut(
            log.folds().count(),
            log.backend(),
            Execution.serial().withThreads(execution.threads()));
    Estimate whole = start(proposal);
    Score score =
        trials
            .judge()
            .score(
                whole,
                heldOut.estimates().stream()
                    .map(rest -> new Refiner.LeftOut(withInputs(rest), 1))
                    .toList());
    return new Rung(proposal, new Candidate(whole, score, whole.noise(), false), heldOut.errors());
  }

  private Candidate refined(Rung rung, Trials trials, int steps) {
    int width = rung.plain.structure().width();
    if (width == 0 || width > Limits.MAX_REFINED) {
      return rung.plain;
    }
    Candidate candidate = trials.attempt(rung.plain.estimate(), steps);
    // Only refinement knows of dead times and curves.
    return inputs == null && rung.plain.score().beats(candidate.score(), Score.WORTHWHILE)
        ? new Candidate(rung.plain.estimate(), rung.plain.score(), candidate.fittedNoise(), false)
        : candidate;
  }

  private Basis basis(Rung rung, Candidate winner, Trials trials, List<Candidate> tried) {
    execution.withStage("diagnosing").report(0);
    // Whoever fixes the ridge wants one quick solve, and a miss may be of their own making.
    Optional<Assessment> assessment =
        Diagnosis.of(log, trials, winner, tried, settings.ridge == null)
            .map(found -> found.and(newAngles(winner.structure().frame())));
    execution.withStage("diagnosing").report(1);
    if (winner.refined()) {
      Anchor anchor = trials.refiner().anchor(settled(winner.estimate(), log));
      return Basis.refined(
          anchor, log.spanDuration(false), winner.fittedNoise(), rung.heldOutError, assessment);
    }
    Estimate estimate = winner.estimate();
    Structure structure = estimate.structure();
    Frame frame = structure.frame();
    if (frame.signals().hold()) {
      structure =
          structure.withFrame(frame.withPilot(Assembly.field(structure, estimate.parameters())));
    }
    return Basis.integral(
        new Estimate(
            structure, estimate.parameters(), rung.proposal.ridges(), winner.fittedNoise()),
        assessment);
  }

  /** Returns an estimate with its dead times fixed, and those too short to matter at zero. */
  static Estimate settled(Estimate estimate, Log log) {
    double least = LEAST_DELAY * log.step() / log.frame().window();
    return estimate.in(
        estimate
            .structure()
            .withDelays(
                Arrays.stream(estimate.delays()).map(delay -> delay < least ? 0 : delay).toArray(),
                false));
  }

  private List<Remark> newAngles(Frame frame) {
    List<String> names =
        IntStream.range(0, frame.measured())
            .filter(i -> frame.angles().periods()[i] != log.frame().angles().periods()[i])
            .mapToObj(frame.signals().states()::get)
            .toList();
    String list = String.join(",", names);
    return names.isEmpty()
        ? List.of()
        : List.of(
            Remark.of(
                "angle",
                "the plant repeats with every turn of "
                    + String.join(" and of ", names)
                    + ", so the model was made periodic; add --angle "
                    + list
                    + " to say so yourself",
                "--angle",
                list));
  }
}
