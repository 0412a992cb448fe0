package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.clmd.api.Execution;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.diagnose.Diagnosis;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.InputSearch;
import org.clmd.core.internal.judge.LinearSearch;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.propose.Views;
import org.clmd.core.internal.refine.Refiner;
import org.clmd.core.internal.refine.Span;

/**
 * Chooses a model with hidden states: how the inputs enter, then the order, then input curves, then
 * nonlinear terms. At each step the simpler model stays unless a richer one beats it.
 */
final class HiddenSearch {
  /** The samples that choose a structure, and those that then refine the one chosen. */
  private static final int SEARCH_SAMPLES = 6500;

  private static final int MIN_FINAL_SAMPLES = 24_000;
  private static final int MAX_FINAL_SAMPLES = 150_000;

  /** Between those, readings times parameters, which bounds the time and the memory. */
  private static final int FINAL_WORK = 12_000_000;

  private static final int[] ORDERS = {
    1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 28, 32, Limits.MAX_ORDER
  };

  /** The order at which dead time and feed-through are first tried: a resonance and a lag. */
  private static final int FIRST_ORDER = 3;

  /** The search ends after this many orders in a row that are no better. */
  private static final int PATIENCE = 3;

  /** Above this order, orders are far apart and costly: they get less patience, and fewer steps. */
  private static final int FINE_ORDERS = 6;

  /** Under feedback, a feed-through can explain the sensor's noise; so it must save this much. */
  private static final double DIRECT_MARGIN = 0.1;

  /** Another linear state risks little outside the data, so it need save only this much. */
  private static final double LINEAR_MARGIN = 0.015;

  /** Nonlinear terms build on input curves that save this much. */
  private static final double CURVE_MARGIN = 0.3;

  private static final int STEPS = 12;
  private static final int NOISE_STEPS = 6;
  private static final int FINAL_STEPS = 15;

  /**
   * The model chosen.
   *
   * @param spans what it was refined on
   */
  record Outcome(
      Estimate estimate,
      NoiseLevels fittedNoise,
      List<Span> spans,
      Optional<Assessment> assessment) {}

  private final Log log;
  private final AutoSettings settings;
  private final Execution execution;
  private final List<Span> spans;
  private final LinearSearch starts;
  private final Trials trials;
  private final int highest;
  private final boolean driven;
  private final LinearSearch.Family plain;
  private final Lazy<LinearSearch.Family> late;

  /** Every linear candidate so far. */
  private final List<Candidate> linear = new ArrayList<>();

  HiddenSearch(Log log, AutoSettings settings) {
    this.log = log;
    this.settings = settings;
    execution = settings.execution;
    spans = log.spans(true, SEARCH_SAMPLES);
    Refiner refiner = log.refiner(spans);
    starts = new LinearSearch(log, refiner);
    highest = Limits.highestOrder(log.samples(), log.frame().signals());
    driven = log.frame().movingInputs().length > 0;
    plain = new LinearSearch.Family(settings.delays(log.frame()), false, false);
    late = new Lazy<>(() -> new LinearSearch.Family(InputSearch.guessDelays(log), true, false));
    trials =
        log.trials(
            spans,
            refiner
                .byLikelihood(starts.start(firstOrder(), plain, false, List.of()), STEPS)
                .estimate());
  }

  private int firstOrder() {
    return settings.order != null
        ? settings.order
        : Math.min(highest, Math.max(FIRST_ORDER, log.frame().measured() + 1));
  }

  Outcome run() {
    LinearSearch.Family family = chooseFamily();
    if (settings.order == null) {
      climb(family);
    }
    tryOtherFamilies(simplest());
    Candidate baseline = simplest();
    Candidate curved = withCurves(baseline);
    Candidate winner = curved;
    // A curve that only helps a little may stand in for a nonlinearity of the state.
    boolean needsCurves =
        Boolean.TRUE.equals(settings.inputCurves)
            || curved.score().beats(baseline.score(), CURVE_MARGIN);
    if (settings.rank == null || settings.rank > 0) {
      winner =
          new NonlinearSearch(log, trials, spans, settings.choices())
              .improve(
                  curved,
                  Boolean.TRUE.equals(settings.inputCurves) ? List.of() : linear,
                  baseline,
                  needsCurves);
    }
    if (!settings.choices().isBinding()
        && !Boolean.TRUE.equals(settings.inputCurves)
        && winner.score().error() > baseline.score().error()) {
      winner = baseline;
    }
    return finish(winner, baseline);
  }

  /** Returns the way for the inputs to enter that does best at one order. */
  private LinearSearch.Family chooseFamily() {
    execution.withStage("finding dead times").report(0);
    List<LinearSearch.Family> families = new ArrayList<>(List.of(plain));
    if (driven && settings.delays == null) {
      families.add(late.get());
    }
    Candidate best =
        families.stream()
            .map(family -> attempt(firstOrder(), family, List.of()))
            .reduce(Candidate::unlessBeatenBy)
            .orElseThrow();
    if (driven) {
      Candidate direct =
          attempt(firstOrder(), new LinearSearch.Family(plain.delays(), false, true), List.of());
      best = direct.score().beats(best.score(), DIRECT_MARGIN) ? direct : best;
    }
    return LinearSearch.Family.of(best.estimate());
  }

  private void climb(LinearSearch.Family family) {
    Candidate last = null;
    Candidate best = null;
    int idle = 0;
    for (int i = 0;
        i < ORDERS.length
            && ORDERS[i] <= highest
            && idle < (ORDERS[i] > FINE_ORDERS ? PATIENCE - 1 : PATIENCE);
        i++) {
      execution.withStage("choosing the order").report((double) i / ORDERS.length);
      boolean grows = last != null && ORDERS[i] == last.structure().order() + 1;
      last =
          attempt(
              ORDERS[i],
              family,
              grows
                  ? List.of(HiddenStates.grown(Objects.requireNonNull(last).start(), 1))
                  : List.of());
      if (best == null || last.score().loss() < (1 - margin(best, last)) * best.score().loss()) {
        best = last;
        idle = 0;
      } else {
        idle++;
      }
    }
  }

  /**
   * Tries the best order so far with and without feed-through, and it and lower ones with dead
   * time.
   */
  private void tryOtherFamilies(Candidate best) {
    if (!driven) {
      return;
    }
    LinearSearch.Family family = LinearSearch.Family.of(best.estimate());
    int order = best.structure().order();
    add(vary(best, estimate -> HiddenStates.withFeedThrough(estimate, !family.direct())));
    if (settings.delays != null) {
      return;
    }
    if (family.freeDelays()) {
      attempt(order, new LinearSearch.Family(plain.delays(), false, family.direct()), List.of());
    } else {
      add(
          vary(
              best,
              estimate -> estimate.in(estimate.structure().withDelays(plain.delays(), true))));
    }
    // A dead time that was missed shows as extra states.
    for (int lower = 1;
        settings.order == null
            && (!family.freeDelays() || family.direct())
            && lower < Math.min(order, FIRST_ORDER);
        lower++) {
      attempt(lower, late.get(), List.of());
    }
  }

  private Candidate attempt(int order, LinearSearch.Family family, List<Estimate> others) {
    Estimate start = starts.start(order, family, trials.judge().isStable(), others);
    return add(trials.attempt(start, steps(order)));
  }

  private static int steps(int order) {
    return order > HiddenStates.MAX_FULL_ORDER
        ? STEPS / 3
        : order > FINE_ORDERS ? 2 * STEPS / 3 : STEPS;
  }

  /** Refines a variant of a candidate in the way that suited the candidate. */
  private Candidate vary(Candidate like, UnaryOperator<Estimate> change) {
    Estimate start = change.apply(like.estimate());
    int steps = steps(start.structure().order());
    return like.simulated()
        ? trials.simulate(start, like.fittedNoise(), steps)
        : trials.likeliest(start, steps);
  }

  private Candidate add(Candidate candidate) {
    linear.add(candidate);
    return candidate;
  }

  /** Returns the simplest linear candidate that no richer one beats. */
  private Candidate simplest() {
    return linear.stream()
        .sorted(
            Comparator.comparingInt(HiddenSearch::richness)
                .thenComparingDouble(candidate -> candidate.score().loss()))
        .reduce(
            (simpler, richer) ->
                richer.score().beats(simpler.score(), margin(simpler, richer)) ? richer : simpler)
        .orElseThrow();
  }

  /**
   * Returns the share of the error that a richer linear model must save. Among many orders one does
   * well by luck, so each parameter of a minimal model is charged as Schwarz's criterion does.
   */
  private double margin(Candidate simpler, Candidate richer) {
    Structure structure = richer.structure();
    int states = structure.order() - simpler.structure().order();
    if (states == 0
        && HiddenStates.isDirect(structure)
        && !HiddenStates.isDirect(simpler.structure())) {
      return DIRECT_MARGIN;
    }
    double readings = spans.stream().mapToDouble(Span::size).sum() * structure.outputs();
    double parameters = states * (structure.inputs() + structure.outputs());
    return 1 - (1 - LINEAR_MARGIN) * Math.pow(readings, -parameters / (2 * readings));
  }

  /** A dead time counts for less than a feed-through, and both together for less than a state. */
  private static int richness(Candidate candidate) {
    Structure structure = candidate.structure();
    return 4 * structure.order()
        + (HiddenStates.isDirect(structure) ? 2 : 0)
        + (structure.freeDelays() ? 1 : 0);
  }

  private Candidate withCurves(Candidate straight) {
    boolean large = straight.structure().order() > HiddenStates.MAX_FULL_ORDER;
    if (!driven || (settings.inputCurves == null ? large : !settings.inputCurves)) {
      return straight;
    }
    execution.withStage("finding input curves").report(0);
    Estimate start = InputSearch.withCurves(log, trials.refiner(), straight.start());
    if (!start.structure().hasCurves()) {
      return straight;
    }
    Candidate curved = trials.attempt(start, STEPS);
    return Boolean.TRUE.equals(settings.inputCurves) ? curved : straight.unlessBeatenBy(curved);
  }

  private Outcome finish(Candidate chosen, Candidate baseline) {
    execution.withStage("diagnosing").report(0);
    Optional<Assessment> assessment =
        Diagnosis.of(log, trials, chosen, List.of(baseline, chosen), true);
    execution.withStage("refining").report(0);
    List<Span> all =
        log.spans(
            true,
            Math.max(
                MIN_FINAL_SAMPLES,
                Math.min(
                    MAX_FINAL_SAMPLES,
                    FINAL_WORK / (chosen.structure().width() * chosen.structure().outputs()))));
    Estimate estimate = chosen.estimate();
    Refiner refiner = log.refiner(all.stream().map(Span::exactly).toList());
    int steps = log.samples() > SEARCH_SAMPLES ? FINAL_STEPS : 1;
    estimate =
        (chosen.simulated()
                ? refiner.resume(estimate, trials.judge().horizon(), steps)
                : refiner.byLikelihood(estimate, steps))
            .estimate();
    execution.withStage("refining").report(1);
    Estimate settled = MeasuredSearch.settled(estimate, log);
    NoiseLevels fitted =
        trials
            .refiner()
            .noise(
                Views.absorb(settled.withNoise(chosen.fittedNoise()), log.backend()), NOISE_STEPS);
    return new Outcome(Views.absorb(settled, log.backend()), fitted, all, assessment);
  }
}
