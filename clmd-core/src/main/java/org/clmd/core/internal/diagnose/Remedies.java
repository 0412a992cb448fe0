package org.clmd.core.internal.diagnose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.InputSearch;
import org.clmd.core.internal.judge.LinearSearch;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Score;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.refine.Refiner;

/** Tries the cheap remedy for each cause that a model cannot see, and names those that work. */
final class Remedies {
  /** A remedy must save this share of the error. */
  private static final double CURE = 0.25;

  /** Holding an input that is plainly a staircase need save no more than this. */
  private static final double RELIEF = 0.02;

  /** A staircase keeps its value over at least this share of the steps. */
  private static final double FLAT = 0.5;

  /** The fall in deviance, for each reading, that makes a remedy worth a trial. */
  private static final double LIKELIER = 0.02;

  /**
   * A smaller drift from the middle of the log to its ends, in standard deviations, is not named.
   */
  private static final double LEAST_DRIFT = 0.02;

  private static final int FIRST_STEPS = 2;
  private static final int STEPS = 6;

  /** Hidden states tried beyond those measured: a lag, and a resonance. */
  private static final int MORE_STATES = 2;

  private final Log log;
  private final Trials trials;
  private final Candidate base;
  private final Candidate linear;
  private final Lazy<Double> deviance;
  private final List<Remark> remarks = new ArrayList<>();

  /** The best score so far. A vaguer cause is named only if it does better than a plainer one. */
  private Score bar;

  /** Takes the model's score, and a small model to try the remedies on. */
  Remedies(Log log, Trials trials, Score bar, Candidate base, Candidate linear) {
    this.linear = linear;
    this.log = log;
    this.trials = trials;
    this.base = base;
    deviance = new Lazy<>(() -> trials.refiner().byLikelihood(base.start(), STEPS).deviance());
    this.bar = bar;
  }

  /**
   * Takes whether the model misses enough for more than the plainest cause to be worth a search.
   */
  List<Remark> find(boolean thorough) {
    Structure structure = base.structure();
    boolean smooth = log.frame().movingInputs().length > 0 && !log.frame().signals().hold();
    boolean staircase = smooth && isStaircase();
    if (staircase || (thorough && smooth)) {
      hold(staircase ? RELIEF : CURE);
    }
    if (thorough) {
      inputs();
      // Terms that were fitted to a fault can hide its remedy, where the linear model does not.
      if (remarks.isEmpty() && !base.equals(linear)) {
        Remedies plain = new Remedies(log, trials, bar, linear, linear);
        plain.inputs();
        remarks.addAll(plain.remarks);
        bar = plain.bar;
      }
      drift();
    }
    if (thorough
        && !structure.hidden()
        && !structure.frame().angles().any()
        && structure.order() < HiddenStates.MAX_FULL_ORDER) {
      hiddenState();
    }
    // Each one that was named beat those before it.
    Collections.reverse(remarks);
    return remarks;
  }

  /** A model with hidden states has looked for these itself. */
  private void inputs() {
    Structure structure = base.structure();
    if (log.frame().movingInputs().length > 0 && !structure.hidden()) {
      if (!structure.hasDelays()) {
        delay();
      }
      if (!structure.hasCurves()) {
        curve();
      }
    }
  }

  private boolean isStaircase() {
    return Arrays.stream(log.frame().movingInputs())
        .allMatch(
            j ->
                log.runs().stream()
                        .mapToLong(
                            run ->
                                IntStream.range(1, run.size())
                                    .filter(k -> run.input(k, j) == run.input(k - 1, j))
                                    .count())
                        .sum()
                    > FLAT * log.samples());
  }

  private void hold(double margin) {
    Frame frame = base.structure().frame();
    Estimate held =
        base.start()
            .in(
                base.estimate()
                    .reached()
                    .withFrame(frame.withSignals(frame.signals().withHold(true))));
    propose(
        tryOut(held),
        margin,
        "hold",
        cured -> "the inputs look held from each sample to the next",
        "--hold");
  }

  private void delay() {
    propose(
        tryOut(InputSearch.withDelays(log, trials.refiner(), base.start())),
        CURE,
        "delay",
        cured -> {
          double[] delays = cured.estimate().delays();
          int j = largest(delays);
          return "input "
              + log.frame().signals().inputs().get(j)
              + " seems to act "
              + FittedModel.brief(delays[j] * log.frame().window())
              + " late";
        },
        "--delay",
        "auto");
  }

  private void curve() {
    Estimate curved = InputSearch.withCurves(log, trials.refiner(), base.start());
    if (curved.structure().hasCurves()) {
      propose(
          tryOut(curved),
          CURE,
          "input-curve",
          cured ->
              "an input seems to pass through a curve, such as a saturation, a dead zone or a square",
          "--input-map",
          "auto");
    }
  }

  private void drift() {
    Structure old = base.estimate().reached();
    List<Equation.Term> clock =
        List.of(new Equation.Term(Monomial.ONE, old.inputs() + 1, Equation.LINEAR));
    int n = old.order();
    List<Equation> equations =
        IntStream.range(0, old.equations().size())
            .mapToObj(e -> e >= n ? old.equations().get(e).plus(clock) : old.equations().get(e))
            .toList();
    // A slow drift hardly changes the likelihood, so only simulation finds it.
    Candidate cured =
        trials.simulate(
            base.estimate().in(old.withEquations(equations, old.views())),
            base.fittedNoise(),
            STEPS);
    double[] drifts =
        Dense.tabulate(
            old.outputs(),
            o -> Math.abs(cured.estimate().parameters()[cured.structure().column(n + o + 1) - 1]));
    int o = largest(drifts);
    propose(
        Optional.of(cured).filter(trial -> drifts[o] > LEAST_DRIFT),
        CURE,
        Diagnosis.DRIFT,
        trial ->
            log.frame().signals().states().get(o)
                + " drifts by about "
                + FittedModel.brief(2 * drifts[o] / log.frame().states().factor()[o])
                + " over the log, in its sensor or in the plant; correct the readings, or fit a shorter stretch with --rows");
  }

  private void hiddenState() {
    LinearSearch search = new LinearSearch(log, trials.refiner());
    Estimate estimate = base.estimate();
    LinearSearch.Family family = new LinearSearch.Family(estimate.delays(), false, false);
    int n = estimate.structure().order();
    List<String> measured = log.frame().signals().states().subList(0, log.frame().measured());
    propose(
        Optional.of(
            trials.attempt(
                search.start(
                    Math.min(HiddenStates.MAX_FULL_ORDER, n + MORE_STATES),
                    family,
                    trials.judge().isStable(),
                    List.of()),
                STEPS)),
        CURE,
        "hidden-state",
        cured -> "the plant seems to have a state that was not measured",
        "--measured",
        String.join(",", measured));
  }

  /** Goes on with a start only if it is notably more likely than the model was. */
  private Optional<Candidate> tryOut(Estimate start) {
    Refiner.Result result = trials.refiner().byLikelihood(start, FIRST_STEPS);
    return result.deviance() < deviance.get() - LIKELIER
        ? Optional.of(trials.attempt(result.estimate(), STEPS))
        : Optional.empty();
  }

  private void propose(
      Optional<Candidate> trial,
      double margin,
      String code,
      Function<Candidate, String> cause,
      String... options) {
    if (trial.isPresent() && trial.get().score().beats(bar, margin)) {
      Candidate cured = trial.get();
      String remedy = options.length == 0 ? "" : "; add " + String.join(" ", options);
      remarks.add(
          Remark.of(
              code,
              cause.apply(cured)
                  + remedy
                  + " (a trial"
                  + (options.length == 0 ? " without it" : "")
                  + " fits "
                  + Diagnosis.worstFit(cured.score())
                  + ")",
              options));
      bar = cured.score();
    }
  }

  private static int largest(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> values[i]))
        .orElseThrow();
  }
}
