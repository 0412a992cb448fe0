package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Score;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.propose.Choices;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.propose.Views;
import org.clmd.core.internal.refine.FreeRun;
import org.clmd.core.internal.refine.Span;

/** Adds to a linear model with hidden states as much nonlinearity as the free runs call for. */
final class NonlinearSearch {
  /** The most states that the first, rough kernel sees. */
  private static final int MAX_VIEWS = 6;

  /**
   * A nonlinearity can need states that the linear model does without; this many more are tried.
   */
  private static final int MORE_STATES = 2;

  /** A lower order is worth a try only if its linear error is within this factor of the best. */
  private static final double NEAR = 1.3;

  /** Cubes run away outside the data, so they must leave no more than this to be believed. */
  private static final double POLYNOMIAL_LAW = 0.05;

  private static final int FIRST_STEPS = 10;
  private static final int STEPS = 25;

  /** Further refinement goes on in rounds while each cuts the error by this share. */
  private static final double PROGRESS = 0.1;

  private static final int MAX_ROUNDS = 4;

  private record Seed(Views views, Matrix directions, Candidate rough, Candidate single) {}

  private final Log log;
  private final Trials trials;
  private final List<Span> spans;
  private final Choices choices;

  NonlinearSearch(Log log, Trials trials, List<Span> spans, Choices choices) {
    this.log = log;
    this.trials = trials;
    this.spans = spans;
    this.choices = choices;
  }

  /** Takes the best model so far, and the linear candidates of other orders. */
  Candidate improve(Candidate best, List<Candidate> linear) {
    List<Candidate> bases = bases(best, linear);
    Seed seed = null;
    for (int i = 0; i < bases.size(); i++) {
      log.execution().withStage("trying nonlinear terms").report((double) i / (bases.size() + 2));
      Seed next = seed(bases.get(i));
      seed =
          seed == null
                  || next.rough
                      .or(next.single)
                      .score()
                      .beats(seed.rough.or(seed.single).score(), Score.WORTHWHILE)
              ? next
              : seed;
    }
    if (seed == null) {
      return best;
    }
    Candidate winner =
        ladder(seed).stream()
            .reduce(choices.isBinding() ? seed.single : best, Candidate::unlessBeatenBy);
    log.execution().withStage("trying nonlinear terms").report(1);
    return winner;
  }

  /**
   * Returns the best linear candidate of each order that is worth a try, with the best's inputs.
   */
  private List<Candidate> bases(Candidate best, List<Candidate> linear) {
    int order = Math.min(best.structure().order(), HiddenStates.MAX_FULL_ORDER);
    return IntStream.rangeClosed(order, Math.min(HiddenStates.MAX_FULL_ORDER, order + MORE_STATES))
        .mapToObj(
            n ->
                n == best.structure().order()
                    ? Optional.of(best)
                    : linear.stream()
                        .filter(candidate -> candidate.structure().order() == n)
                        .reduce(Candidate::or)
                        .filter(candidate -> candidate.score().loss() < NEAR * best.score().loss()))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Fits a kernel of all the states, and then one of the view along which that bends most. */
  private Seed seed(Candidate base) {
    Estimate linear = base.estimate();
    int n = linear.structure().order();
    Matrix states =
        Dense.stack(n, spans.stream().map(span -> new FreeRun(linear, span).states()).toList());
    Views views = new Views(linear, states, choices, log.backend());
    Candidate rough =
        refine(
            views.add(Views.Kind.KERNEL, views.all(), Math.min(n, MAX_VIEWS)), base, FIRST_STEPS);
    Matrix directions = views.mostCurved(rough.estimate());
    return new Seed(
        views,
        directions,
        rough,
        n == 1 ? rough : refine(views.add(Views.Kind.KERNEL, directions, 1), base, STEPS));
  }

  /** Returns the seed's structures, simplest first. */
  private List<Candidate> ladder(Seed seed) {
    Views views = seed.views;
    int n = seed.single.structure().order();
    List<Candidate> rungs = new ArrayList<>();
    Candidate single =
        persevere(
            n == 1
                ? seed.single
                : seed.single.or(
                    refine(views.add(Views.Kind.KERNEL, views.ofOutput(), 1), seed.single, STEPS)));
    if (choices.isOpen() && single.score().error() < POLYNOMIAL_LAW) {
      Matrix view = Views.matrix(single.structure(), single.estimate().parameters());
      rungs.add(persevere(refine(views.add(Views.Kind.CUBIC, view, 1), single, STEPS)));
    }
    rungs.add(single);
    int few = Math.min(n, 2);
    if (n > 1) {
      rungs.add(
          persevere(refine(views.add(Views.Kind.KERNEL, seed.directions, few), single, STEPS)));
    }
    if (log.frame().movingInputs().length > 0) {
      rungs.add(refine(views.add(Views.Kind.KERNEL_AND_GAIN, seed.directions, few), single, STEPS));
    }
    if (n > few) {
      rungs.add(seed.rough);
    }
    return rungs;
  }

  private Candidate persevere(Candidate first) {
    return first;
  }

  private Candidate refine(Estimate start, Candidate like, int steps) {
    log.execution().withStage("trying nonlinear terms").report(0.5);
    return trials.attempt(start, steps);
  }
}
