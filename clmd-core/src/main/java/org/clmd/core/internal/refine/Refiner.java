package org.clmd.core.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/**
 * Minimises an estimate's prediction error along the spans of a log, by Levenberg–Marquardt on
 * forward sensitivities, under a robust loss and with the kernels' norms as the prior.
 *
 * <p>A Kalman {@link Filter} takes the place of multiple shooting: it eliminates the initial states
 * as it goes, and its process noise sets how long the model runs on its own.
 */
public final class Refiner {
  /** Dampings, as shares of the columns' squared sizes. Hidden coordinates start with more. */
  private static final double FIRST_DAMPING = 1e-8;

  private static final double FIRST_HIDDEN_DAMPING = 1e-5;

  /** Leaving a fold out starts with this share of the first damping. */
  private static final double LEAVING_OUT = 1e-2;

  /**
   * With hidden states, a step that would raise a fold's cost by less than this factor is allowed
   * for, and not taken.
   */
  private static final double LINEAR_LOSS = 1.1;

  /**
   * Nor is it with this many readings for each parameter. Far out, the linearised loss means
   * little.
   */
  private static final int AMPLE = 20;

  private static final double MAX_LOSS = 2;

  /** A step of measured states that changes the cost by less than this share needs no check. */
  private static final double SMALL_STEP = 0.02;

  /** A step that gains under this share of the cost, or one reading's worth, has converged. */
  private static final double SETTLED = 2e-3;

  /** The most derivatives that a pass keeps for corrections: 100 MB. */
  private static final double MAX_KEPT = 1.3e7;

  /** The steps that an estimate of hidden states gets to forget a fold. */
  private static final int SETTLING_STEPS = 3;

  /** The filter's memory begins this many steps long, and grows by this factor with each step. */
  private static final double FIRST_MEMORY = 16;

  private static final double MEMORY_GROWTH = 4;

  /** A precision moves by at most this factor in a step, so that a kernel is not shut off early. */
  private static final double MAX_PRECISION_RATIO = 10;

  /** Terms of hidden states start at zero, and get this many steps to show what they explain. */
  private static final int GRACE = 6;

  /** Samples in one task, and the most tasks. They are fixed, so threads do not change results. */
  private static final int TASK_SAMPLES = 400;

  private static final int MAX_TASKS = 4;

  /**
   * A refined estimate.
   *
   * @param deviance −2 log likelihood for each reading
   */
  public record Result(Estimate estimate, double deviance) {}

  /**
   * An estimate that leaves a fold out.
   *
   * @param optimism what its errors on that fold must be multiplied by, for what it still knows of
   *     it
   */
  public record LeftOut(Estimate estimate, double optimism) {}

  private final List<List<Span>> tasks = new ArrayList<>();
  private final long samples;
  private final int folds;
  private final double step;
  private final double repeats;
  private final LinearAlgebraBackend backend;
  private final Execution execution;

  /**
   * Takes the spans to refine on.
   *
   * @param step the typical time between samples, in windows
   * @param repeats how many times the log repeats one motion, which counts once
   */
  public Refiner(
      List<Span> spans,
      int folds,
      double step,
      double repeats,
      LinearAlgebraBackend backend,
      Execution execution) {
    this.folds = folds;
    this.step = step;
    this.repeats = repeats;
    this.backend = backend;
    this.execution = Execution.serial().withThreads(execution.threads());
    samples = spans.stream().mapToLong(Span::size).sum();
    long count = Math.max(1, Math.min(MAX_TASKS, samples / TASK_SAMPLES));
    long done = 0;
    for (Span span : spans) {
      if (tasks.isEmpty() || (done + span.size() / 2) * count >= tasks.size() * samples) {
        tasks.add(new ArrayList<>());
      }
      tasks.get(tasks.size() - 1).add(span);
      done += span.size();
    }
  }

  /** Returns a refiner, for one thread, that leaves some folds out altogether. */
  public Refiner without(IntPredicate leftOut) {
    return new Refiner(
        tasks.stream().flatMap(List::stream).map(span -> span.without(leftOut)).toList(),
        folds,
        step,
        repeats,
        backend,
        Execution.serial());
  }

  /** Fits the parameters and the noise levels together, by maximum likelihood. */
  public Result byLikelihood(Estimate start, int steps) {
    return descend(start, 0, 0, steps);
  }

  /** Fits the parameters to simulations, which lengthen until they last this many samples. */
  public Result bySimulation(Estimate start, double memory, int steps) {
    // The likelihood may have left all of the error to the process, and none to the sensors.
    NoiseLevels noise = start.noise();
    double drift = Arrays.stream(noise.process()).average().orElseThrow() * step;
    NoiseLevels blurred =
        new NoiseLevels(
            noise.process(),
            Arrays.stream(noise.sensors()).map(variance -> variance + drift).toArray());
    return descend(
        start.withNoise(blurred),
        Math.min(memory, isDelicate(start) ? FIRST_MEMORY / 2 : FIRST_MEMORY),
        memory,
        steps);
  }

  /** Goes on with an estimate that was fitted to such simulations. */
  public Result resume(Estimate start, double memory, int steps) {
    return descend(start, memory, memory, steps);
  }

  /** Returns the noise levels of highest likelihood for an estimate's parameters. */
  public NoiseLevels noise(Estimate start, int steps) {
    Estimate estimate = start;
    for (int i = 0; i < steps; i++) {
      estimate =
          estimate.withNoise(
              pass(estimate, Pass.Purpose.NOISE).noiseScore.improve(estimate.noise()));
    }
    return estimate.noise();
  }

  /** Fits the weights that multiply no state, which is a linear problem. */
  public Estimate inputWeights(Estimate start) {
    Structure structure = start.structure();
    BitSet free = new BitSet();
    for (int e = 0; e < structure.equations().size(); e++) {
      structure
          .equations()
          .get(e)
          .forEachTerm(
              structure.column(e), (term, at) -> free.set(at, term.block().equals(Monomial.ONE)));
    }
    Pass pass = pass(start, Pass.Purpose.STEP);
    Step problem = new Step(start, pass.factor(), variance(pass), backend);
    return start
        .withParameters(problem.solve(problem.damping(FIRST_DAMPING, j -> !free.get(j))).weights())
        .moored();
  }

  /** Returns the estimate without each fold, as one step from the estimate with all of them. */
  public List<LeftOut> leavingOut(Estimate estimate) {
    Pass pass = pass(estimate, Pass.Purpose.FOLDS);
    double least = firstDamping(estimate) * LEAVING_OUT;
    Step whole = new Step(estimate, pass.factor(), variance(pass), backend);
    double[] optimum = whole.solve(whole.damping(least, j -> false)).weights();
    return execution.map(
        IntStream.range(0, folds).boxed().toList(),
        fold -> leaveOut(estimate, pass, fold, least, optimum));
  }

  private LeftOut leaveOut(Estimate estimate, Pass pass, int fold, double least, double[] optimum) {
    Matrix own = pass.factors.get(fold);
    if (own == null) {
      return new LeftOut(estimate, 1);
    }
    double[] from = estimate.parameters();
    Step rest = new Step(estimate, pass.factorWithout(fold), variance(pass), backend);
    double[] full = rest.solve(rest.damping(least, j -> false)).weights();
    if (estimate.structure().hidden()) {
      Step left = new Step(estimate, own, variance(pass), backend);
      double loss = left.expectedCost(full) / left.expectedCost(optimum);
      boolean ample = pass.count() > AMPLE * from.length;
      return loss < LINEAR_LOSS || ample
          ? new LeftOut(estimate, Math.sqrt(Math.max(1, Math.min(MAX_LOSS, loss))))
          : new LeftOut(without(other -> other == fold).settle(estimate), 1);
    }
    if (rest.expectedCost(full) > (1 - SMALL_STEP) * rest.expectedCost(from)) {
      return new LeftOut(estimate.withParameters(full), 1);
    }
    Optional<LineSearch.Move> move =
        new LineSearch(estimate, pass, rest, fold, Execution.serial())
            .from(least, SMALL_STEP * pass.costs[fold]);
    return new LeftOut(
        move.map(taken -> estimate.withParameters(taken.parameters())).orElse(estimate), 1);
  }

  /** Returns the estimate with what makes one more step from it safe. */
  public Anchor anchor(Estimate estimate) {
    Pass pass = pass(estimate, Pass.Purpose.STEP);
    Step problem = new Step(estimate, pass.factor(), variance(pass), backend);
    double share =
        new LineSearch(estimate, pass, problem, -1, execution)
            .from(LineSearch.MIN_DAMPING, variance(pass))
            .map(LineSearch.Move::damping)
            .orElse(LineSearch.MAX_DAMPING);
    return new Anchor(estimate, problem.damping(share, j -> false), variance(pass));
  }

  /** Returns {@link Step#scatter} about an estimate. */
  public Matrix scatter(Estimate estimate) {
    Pass pass = pass(estimate, Pass.Purpose.STEP);
    Step problem = new Step(estimate, pass.factor(), variance(pass), backend);
    // A weight that the log leaves this loose moves too far for a linearised problem to say how.
    double loose = variance(pass) / Math.pow(0.1, 2);
    return problem.scatter(Dense.tabulate(estimate.parameters().length, j -> loose));
  }

  /** Takes a memory of 0 to fit the noise levels too. */
  private Result descend(Estimate start, double first, double memory, int steps) {
    Estimate estimate = start;
    double damping = firstDamping(start);
    double reach = first;
    double deviance = Double.POSITIVE_INFINITY;
    for (int i = 0; i < steps; i++) {
      if (memory > 0) {
        estimate = estimate.withNoise(estimate.noise().withMemory(start.structure(), reach, step));
      }
      Pass pass = pass(estimate, memory > 0 ? Pass.Purpose.STEP : Pass.Purpose.STEP_AND_NOISE);
      double variance = variance(pass);
      Step problem = new Step(estimate, pass.factor(), variance, backend);
      Optional<LineSearch.Move> move =
          new LineSearch(estimate, pass, problem, -1, execution).from(damping, 0);
      double gain =
          move.map(LineSearch.Move::gain).orElse(0.0)
              / (pass.innovations.variance() * pass.count());
      double tolerance = Math.max(SETTLED, variance / (pass.innovations.variance() * pass.count()));
      boolean settled =
          gain < tolerance
              && (memory > 0
                  ? reach == memory
                  : Math.abs(deviance - pass.innovations.deviance()) < 3 * tolerance);
      deviance = pass.innovations.deviance() - gain;
      if (move.isPresent()) {
        estimate =
            accept(
                estimate,
                move.get(),
                variance,
                i < GRACE && start.structure().hidden() ? 1 : MAX_PRECISION_RATIO);

        // A short step that the model predicts well says nothing of convergence.
        settled &= !move.get().isTrusted() || move.get().damping() <= firstDamping(start);
        damping = move.get().nextDamping();
      }
      estimate =
          estimate.withNoise(
              memory > 0
                  ? rescaled(estimate.noise(), pass)
                  : pass.noiseScore.improve(estimate.noise()));
      reach =
          Math.min(memory, reach * (isDelicate(start) ? Math.sqrt(MEMORY_GROWTH) : MEMORY_GROWTH));
      if (settled) {
        break;
      }
    }
    return new Result(
        memory > 0
            ? estimate.withNoise(estimate.noise().withMemory(start.structure(), memory, step))
            : estimate,
        deviance);
  }

  /** Takes a few steps under the estimate's own noise and prior. */
  private Estimate settle(Estimate start) {
    Estimate estimate = start;
    double damping = firstDamping(start);
    for (int i = 0; i < SETTLING_STEPS; i++) {
      Pass pass = pass(estimate, Pass.Purpose.STEP);
      Optional<LineSearch.Move> move =
          new LineSearch(
                  estimate,
                  pass,
                  new Step(estimate, pass.factor(), variance(pass), backend),
                  -1,
                  execution)
              .from(damping, 0);
      if (move.isEmpty()) {
        break;
      }
      estimate = estimate.withParameters(move.get().parameters());
      damping = move.get().nextDamping();
    }
    return estimate;
  }

  /**
   * Nonlinear terms of hidden states have no integrals to start from, so their runs lengthen
   * slowly.
   */
  private static boolean isDelicate(Estimate estimate) {
    return estimate.structure().hidden() && !estimate.structure().isLinear();
  }

  private static double firstDamping(Estimate estimate) {
    return estimate.structure().hidden() ? FIRST_HIDDEN_DAMPING : FIRST_DAMPING;
  }

  private static NoiseLevels rescaled(NoiseLevels levels, Pass pass) {
    return new NoiseLevels(
        levels.process(),
        Dense.tabulate(
            levels.sensors().length, o -> levels.sensors()[o] * pass.innovations.variance(o)));
  }

  private static Estimate accept(
      Estimate estimate, LineSearch.Move move, double variance, double mostTighter) {
    int[] groups = estimate.structure().groups();
    double[] ridges = move.posterior().betterRidges(groups, variance);
    double[] precision =
        Dense.tabulate(
            groups.length,
            j -> {
              double old = estimate.precision()[j];
              return groups[j] < 0
                  ? old
                  : Math.max(
                      old / MAX_PRECISION_RATIO, Math.min(old * mostTighter, ridges[j] / variance));
            });
    return new Estimate(
        estimate.structure(), move.parameters(), estimate.mean(), precision, estimate.noise());
  }

  private Pass pass(Estimate estimate, Pass.Purpose purpose) {
    Structure structure = estimate.structure();
    // Only hidden states bend the problem enough to need corrections.
    boolean keepRows =
        structure.hidden()
            && purpose != Pass.Purpose.FOLDS
            && purpose != Pass.Purpose.NOISE
            && (double) samples * structure.outputs() * structure.width() <= MAX_KEPT;
    return execution
        .map(tasks, spans -> new Pass(estimate, spans, folds, purpose, keepRows, backend))
        .stream()
        .reduce(Pass::merge)
        .orElseThrow();
  }

  /**
   * Slow errors and repeated motions say less than white noise would, so the prior counts for more.
   */
  private double variance(Pass pass) {
    return pass.innovations.variance() * pass.innovations.correlationLength() * repeats;
  }
}
