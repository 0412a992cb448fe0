package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Score;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.propose.Choices;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.propose.Views;
import org.clmd.core.internal.refine.FreeRun;
import org.clmd.core.internal.refine.Refiner;
import org.clmd.core.internal.refine.Span;

/** Adds to a linear model with hidden states as much nonlinearity as the free runs call for. */
final class NonlinearSearch {
  /** The most states that the first, rough kernel sees. */
  private static final int MAX_VIEWS = 6;

  private static final int FEW_VIEWS = 2;

  /** Orders in a row that may be no better. */
  private static final int PATIENCE = 2;

  /** Another order is worth a try only if its linear error is within this factor of the best. */
  private static final double NEAR = 1.5;

  /**
   * Nonlinear terms can fail outside the data where linear ones hold, so they must save this much.
   */
  private static final double MARGIN = 0.1;

  /** With fewer readings than this for each parameter, a score must be confirmed. */
  private static final int AMPLE = 12;

  /** In sample, a richer structure always does better; it must do so by this share. */
  private static final double FURTHER = 0.2;

  /**
   * A short log has fewer windows. It cannot vouch for terms that save less than that share of a
   * deviation.
   */
  private static final int SHORT_LOG = 300;

  private static final double NOTICEABLE = 0.02;

  /** The steps that a nonlinear candidate's filter remembers, until its noise is fitted. */
  private static final int MEMORY = 32;

  /** Under this error, no other kind of term is worth a search. */
  private static final double CLOSE = 0.01;

  /**
   * The most rates and outputs that take nonlinear terms, each of which has weights for all of
   * them.
   */
  private static final int MAX_EQUATIONS = 11;

  private static final int MAX_CONFIRMED = 3;
  private static final int FIRST_STEPS = 9;
  private static final int STEPS = 20;

  /** Filters on either side of a curve trade poles along a narrow valley, which takes this many. */
  private static final int LAST_STEPS = 80;

  private record Trial(Estimate start, Candidate candidate, boolean inSample) {
    Score score() {
      return candidate.score();
    }

    Trial or(Trial other) {
      return other.score().loss() < score().loss() ? other : this;
    }
  }

  /** A kernel of all the states, and one of the view along which that bends most. */
  private record Seed(Views views, Matrix directions, Trial rough, Trial single) {
    Score score() {
      return rough.or(single).score();
    }

    boolean beats(Seed simpler) {
      return score().beats(simpler.score(), rough.inSample ? FURTHER : MARGIN);
    }
  }

  private final Log log;
  private final Trials trials;
  private final List<Span> spans;
  private final Choices choices;
  private final Execution execution;
  private final long readings;
  private int tried;

  NonlinearSearch(Log log, Trials trials, List<Span> spans, Choices choices) {
    this.log = log;
    this.trials = trials;
    this.spans = spans;
    this.choices = choices;
    execution = log.execution().withStage("trying nonlinear terms");
    readings = spans.stream().mapToLong(Span::size).sum() * log.frame().measured();
  }

  /**
   * Returns the best model so far, unless a nonlinear one beats it.
   *
   * @param linear the linear candidates of all orders, without input curves
   * @param simplest the one of those that was chosen
   * @param curved whether the best model so far has input curves that are worth building on
   */
  Candidate improve(Candidate best, List<Candidate> linear, Candidate simplest, boolean curved) {
    if (isShort() && best.score().loss() < NOTICEABLE && !choices.isBinding()) {
      return best;
    }
    Optional<Seed> seed = bestSeed(bases(simplest, linear));
    if (curved
        && best.structure().equations().size() <= MAX_EQUATIONS
        && seed.filter(found -> found.score().error() < CLOSE).isEmpty()) {
      Seed bent = seed(best);
      seed = Optional.of(seed.filter(straight -> !bent.beats(straight)).orElse(bent));
    }
    Candidate winner = seed.map(found -> choose(best, found)).orElse(best);
    execution.report(1);
    return winner;
  }

  /** Returns whether the plant moves too few times to decide many weights. */
  private boolean isShort() {
    return log.samples() < (long) SHORT_LOG * log.stepsPerWindow();
  }

  /** Returns the best linear candidate of each order that is worth a try, lowest first. */
  private List<Candidate> bases(Candidate simplest, List<Candidate> linear) {
    // A short log cannot afford the weights of many states, and its extra linear ones often mimic a
    // curve.
    return IntStream.rangeClosed(1, HiddenStates.MAX_FULL_ORDER)
        .mapToObj(
            n ->
                linear.stream()
                    .filter(other -> other.structure().order() == n)
                    .reduce(Candidate::or))
        .flatMap(Optional::stream)
        .filter(
            other ->
                other.score().loss()
                    < (isShort() || other.structure().order() >= simplest.structure().order()
                            ? NEAR
                            : 1 + MARGIN)
                        * simplest.score().loss())
        .filter(other -> other.structure().equations().size() <= MAX_EQUATIONS)
        .limit(isShort() ? PATIENCE : Long.MAX_VALUE)
        .toList();
  }

  /**
   * A nonlinearity can need states that the linear model does without, so the order rises while
   * that pays.
   */
  private Optional<Seed> bestSeed(List<Candidate> bases) {
    if (bases.isEmpty()) {
      return Optional.empty();
    }
    Seed best = seed(bases.get(0));
    // On a long log, a curved drift shows at any order.
    boolean hopeful = isShort() || best.score().beats(bases.get(0).score(), MARGIN);
    int idle = 0;
    for (int i = 1; hopeful && i < bases.size() && idle < PATIENCE; i++) {
      Seed next = seed(bases.get(i));
      idle = next.beats(best) ? 0 : idle + 1;
      best = idle == 0 ? next : best;
    }
    return Optional.of(converged(best));
  }

  /** Takes the kernel of one view to its optimum, since all that follows is measured against it. */
  private Seed converged(Seed seed) {
    Trial single = seed.single;
    if (single.inSample || seed.rough.score().beats(single.score(), FURTHER)) {
      return seed;
    }
    Candidate further =
        trials.score(
            trials
                .refiner()
                .resume(single.candidate.estimate(), trials.judge().horizon(), LAST_STEPS)
                .estimate(),
            single.candidate.fittedNoise());
    return new Seed(
        seed.views,
        seed.directions,
        seed.rough,
        single.or(new Trial(single.start, further, false)));
  }

  private Seed seed(Candidate base) {
    Estimate simulated =
        base.simulated()
            ? base.start()
            : simulate(trials.refiner(), base.estimate(), FIRST_STEPS)
                .withNoise(base.fittedNoise());
    Estimate fixed = MeasuredSearch.settled(simulated, log);
    Estimate linear = fixed.structure().hasDelays() ? simulated : fixed;
    int n = linear.structure().order();
    Views views = new Views(linear, states(linear), choices, log.backend());
    Trial rough =
        refine(
            views.add(Views.Kind.KERNEL, views.all(), Math.min(n, MAX_VIEWS)),
            n <= FEW_VIEWS ? STEPS : FIRST_STEPS);
    Matrix directions = views.mostCurved(rough.candidate.estimate());
    return new Seed(
        views,
        directions,
        rough,
        n == 1 || !rough.score().beats(base.score(), Score.WORTHWHILE)
            ? rough
            : refine(views.add(Views.Kind.KERNEL, directions, 1), STEPS));
  }

  private Matrix states(Estimate estimate) {
    return Dense.stack(
        estimate.structure().order(),
        spans.stream().map(span -> new FreeRun(estimate, span).states()).toList());
  }

  private Candidate choose(Candidate best, Seed seed) {
    Candidate winner = choices.isBinding() ? seed.single.candidate : best;
    int confirmed = 0;
    double bar = Double.POSITIVE_INFINITY;
    for (Trial rung : ladder(seed, best.score())) {
      if (!rung.inSample) {
        winner = wins(rung.candidate, winner) ? rung.candidate : winner;
      } else if (wins(rung.candidate, winner)
          && rung.score().loss() < (1 - FURTHER) * bar
          && confirmed++ < MAX_CONFIRMED) {
        bar = rung.score().loss();
        Candidate honest =
            trials.confirm(rung.candidate, refiner -> simulate(refiner, rung.start, STEPS));
        winner = wins(honest, winner) ? honest : winner;
      }
    }
    return isShort() || !choices.isOpen() || winner.structure().kernels().isEmpty()
        ? winner
        : detailed(winner, seed.views);
  }

  private boolean wins(Candidate richer, Candidate simpler) {
    return richer.beats(simpler)
        && (!simpler.structure().isLinear() || richer.score().beats(simpler.score(), MARGIN))
        && (!isShort() || richer.score().loss() < simpler.score().loss() - NOTICEABLE);
  }

  private Candidate detailed(Candidate coarse, Views views) {
    Estimate start = views.finer(coarse.estimate(), states(coarse.estimate()));
    if (readings < (long) AMPLE * start.structure().width()) {
      return coarse;
    }
    Candidate fine =
        trials.score(
            trials.refiner().resume(start, trials.judge().horizon(), STEPS).estimate(),
            coarse.fittedNoise());
    return fine.score().beats(coarse.score(), MARGIN) ? fine : coarse;
  }

  /** Returns the seed's structures, simplest first. */
  private List<Trial> ladder(Seed seed, Score linear) {
    Views views = seed.views;
    int n = seed.single.candidate.structure().order();
    int few = Math.min(n, FEW_VIEWS);
    List<Trial> rungs = new ArrayList<>();
    boolean curvedDrift = choices.isBinding() || seed.score().beats(linear, Score.WORTHWHILE);
    boolean gainMayVary =
        log.frame().movingInputs().length > 0 && !(curvedDrift && seed.score().error() < CLOSE);
    if (choices.isOpen() && gainMayVary) {
      rungs.add(
          refine(
              views.add(Views.Kind.BILINEAR, seed.directions, Math.min(n, MAX_VIEWS)),
              FIRST_STEPS));
      gainMayVary = curvedDrift || rungs.get(0).score().beats(linear, Score.WORTHWHILE);
    }
    // Where one view explains what all of them do, more are not worth their cost.
    boolean single = n == 1 || !seed.rough.score().beats(seed.single.score(), Score.WORTHWHILE);
    if (curvedDrift) {
      rungs.addAll(polynomials(seed, single ? 1 : few));
      rungs.add(
          single
              ? seed.single
              : seed.single.or(refine(views.add(Views.Kind.KERNEL, views.ofOutput(), 1), STEPS)));
      if (!single && n > few) {
        rungs.add(refine(views.add(Views.Kind.KERNEL, seed.directions, few), STEPS));
      }
      if (!single) {
        rungs.add(seed.rough);
      }
    }
    if (gainMayVary) {
      rungs.add(
          refine(views.add(Views.Kind.KERNEL_AND_GAIN, seed.directions, single ? 1 : few), STEPS));
    }
    return rungs;
  }

  /**
   * Returns the cubics of up to so many views that can be believed. Cubes run away outside the
   * data, so a kernel, which fades there, has the first try at what one view's cubic misses.
   */
  private List<Trial> polynomials(Seed seed, int most) {
    List<Trial> rungs = new ArrayList<>();
    boolean hopeful = choices.isOpen() && seed.score().error() < Candidate.POLYNOMIAL_LAW;
    for (int count = 1; hopeful && count <= most; count++) {
      Trial cubic = refine(seed.views.add(Views.Kind.CUBIC, seed.directions, count), FIRST_STEPS);
      if (cubic.score().error() < Candidate.POLYNOMIAL_LAW) {
        rungs.add(cubic);
        if (count == 1 && isNearly(cubic.score(), seed.score())) {
          rungs.add(
              refine(
                  seed.views.corrected(cubic.candidate.estimate(), seed.directions, most), STEPS));
        }
      }
    }
    return rungs;
  }

  /** Returns whether kernels do better than a polynomial, but not so well as to refute it. */
  private static boolean isNearly(Score polynomial, Score kernels) {
    return kernels.beats(polynomial, Score.WORTHWHILE)
        && !kernels.beats(polynomial, Candidate.OVER_POLYNOMIAL);
  }

  private Trial refine(Estimate start, int steps) {
    tried++;
    execution.report(tried / (tried + 4.0));
    Estimate refined = simulate(trials.refiner(), start, steps);
    // The linear model's noise stood for these terms, and a filter that quick would invert them.
    NoiseLevels noise =
        refined
            .noise()
            .withMemory(
                refined.structure(),
                Math.min(MEMORY, trials.judge().horizon()),
                log.step() / log.frame().window());
    boolean scarce = readings < (long) AMPLE * refined.structure().width();
    return new Trial(
        start, scarce ? trials.inSample(refined, noise) : trials.score(refined, noise), scarce);
  }

  private Estimate simulate(Refiner refiner, Estimate start, int steps) {
    return refiner.bySimulation(start, trials.judge().horizon(), steps).estimate();
  }
}
