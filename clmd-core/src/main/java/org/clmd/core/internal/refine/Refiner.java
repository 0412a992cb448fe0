package org.clmd.core.internal.refine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Posterior;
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
  private static final double MIN_DAMPING = 1e-12;

  private static final double FIRST_DAMPING = 1e-8;
  private static final double FIRST_HIDDEN_DAMPING = 1e-5;
  private static final double MAX_DAMPING = 1e3;

  /** A step that gains under this share of the cost, or one reading's worth, has converged. */
  private static final double SETTLED = 2e-3;

  /** The filter's memory begins this many steps long, and grows by this factor with each step. */
  private static final double FIRST_MEMORY = 16;

  private static final double MEMORY_GROWTH = 4;

  /** A precision moves by at most this factor in a step, so that a kernel is not shut off early. */
  private static final double MAX_PRECISION_RATIO = 10;

  /** Samples in one task, and the most tasks. They are fixed, so threads do not change results. */
  private static final int TASK_SAMPLES = 400;

  private static final int MAX_TASKS = 4;

  /**
   * A refined estimate.
   *
   * @param deviance −2 log likelihood for each reading
   */
  public record Result(Estimate estimate, double deviance) {}

  private record Move(Posterior posterior, double damping, double gain, double expectedGain) {}

  private final List<List<Span>> tasks = new ArrayList<>();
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
    long samples = spans.stream().mapToLong(Span::size).sum();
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

  /** Fits the parameters and the noise levels together, by maximum likelihood. */
  public Result byLikelihood(Estimate start, int steps) {
    return descend(start, 0, 0, steps);
  }

  /** Fits the parameters to simulations, which lengthen until they last this many samples. */
  public Result bySimulation(Estimate start, double memory, int steps) {
    return descend(start, Math.min(memory, FIRST_MEMORY), memory, steps);
  }

  /** Goes on with an estimate that was fitted to such simulations. */
  public Result resume(Estimate start, double memory, int steps) {
    return descend(start, memory, memory, steps);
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
    return start.withParameters(
        problem.solve(problem.damping(FIRST_DAMPING, j -> !free.get(j))).weights());
  }

  /** Returns the estimate without each fold, as one step from the estimate with all of them. */
  public List<Estimate> leavingOut(Estimate estimate) {
    Pass pass = pass(estimate, Pass.Purpose.FOLDS);
    return execution.map(
        IntStream.range(0, folds).boxed().toList(),
        fold -> {
          Step problem = new Step(estimate, pass.factorWithout(fold), variance(pass), backend);
          return search(
                  estimate,
                  pass,
                  problem,
                  firstDamping(estimate) * 1e-2,
                  fold,
                  variance(pass),
                  Execution.serial())
              .map(move -> estimate.withParameters(move.posterior.weights()))
              .orElse(estimate);
        });
  }

  /** Returns the estimate with what makes one more step from it safe. */
  public Anchor anchor(Estimate estimate) {
    Pass pass = pass(estimate, Pass.Purpose.STEP);
    Step problem = new Step(estimate, pass.factor(), variance(pass), backend);
    double share =
        search(estimate, pass, problem, MIN_DAMPING, -1, variance(pass), execution)
            .map(Move::damping)
            .orElse(MAX_DAMPING);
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
      Optional<Move> move = search(estimate, pass, problem, damping, -1, 0, execution);
      double gain = move.map(Move::gain).orElse(0.0) / (pass.innovations.variance() * pass.count());
      double tolerance = Math.max(SETTLED, variance / (pass.innovations.variance() * pass.count()));
      boolean settled =
          gain < tolerance
              && (memory > 0
                  ? reach == memory
                  : Math.abs(deviance - pass.innovations.deviance()) < 3 * tolerance);
      deviance = pass.innovations.deviance() - gain;
      if (move.isPresent()) {
        estimate = accept(estimate, move.get().posterior, variance);
        boolean trusted = move.get().gain > move.get().expectedGain / 2;
        // A short step that the model predicts well says nothing of convergence.
        settled &= !trusted || move.get().damping <= firstDamping(start);
        damping = Math.max(MIN_DAMPING, move.get().damping * (trusted ? 0.1 : 1));
      }
      estimate =
          estimate.withNoise(
              memory > 0
                  ? rescaled(estimate.noise(), pass)
                  : pass.noiseScore.improve(estimate.noise()));
      reach = Math.min(memory, reach * MEMORY_GROWTH);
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

  private static double firstDamping(Estimate estimate) {
    return estimate.structure().hidden() ? FIRST_HIDDEN_DAMPING : FIRST_DAMPING;
  }

  private static NoiseLevels rescaled(NoiseLevels levels, Pass pass) {
    return new NoiseLevels(
        levels.process(),
        Dense.tabulate(
            levels.sensors().length, o -> levels.sensors()[o] * pass.innovations.variance(o)));
  }

  private static Estimate accept(Estimate estimate, Posterior posterior, double variance) {
    int[] groups = estimate.structure().groups();
    double[] ridges = posterior.betterRidges(groups, variance);
    double[] precision =
        Dense.tabulate(
            groups.length,
            j -> {
              double old = estimate.precision()[j];
              return groups[j] < 0
                  ? old
                  : Math.max(
                      old / MAX_PRECISION_RATIO,
                      Math.min(old * MAX_PRECISION_RATIO, ridges[j] / variance));
            });
    return new Estimate(estimate.structure(), posterior.weights(), precision, estimate.noise());
  }

  /** Raises the damping until the step loses no more than the slack on the folds but one. */
  private Optional<Move> search(
      Estimate from,
      Pass pass,
      Step problem,
      double least,
      int leftOut,
      double slack,
      Execution threads) {
    double before = total(pass.costs, leftOut) + problem.penalty(from.parameters());
    for (double damping = least, growth = 10;
        damping <= MAX_DAMPING;
        damping *= growth, growth = Math.min(100, 3 * growth)) {
      Posterior posterior = problem.solve(problem.damping(damping, j -> false));
      double[] to = posterior.weights();
      double gain =
          before - cost(from.withParameters(to), pass, leftOut, threads) - problem.penalty(to);
      if (gain > -slack) {
        return Optional.of(
            new Move(
                posterior, damping, gain, before - problem.expectedCost(to) - problem.penalty(to)));
      }
    }
    return Optional.empty();
  }

  private double cost(Estimate estimate, Pass pass, int leftOut, Execution threads) {
    return threads
        .map(
            pass.gains,
            gains -> {
              double[] costs = new double[folds];
              return Replay.addCosts(estimate, gains, costs)
                  ? total(costs, leftOut)
                  : Double.POSITIVE_INFINITY;
            })
        .stream()
        .reduce(0.0, Double::sum);
  }

  private static double total(double[] costs, int leftOut) {
    return IntStream.range(0, costs.length)
        .filter(fold -> fold != leftOut)
        .mapToDouble(fold -> costs[fold])
        .sum();
  }

  private Pass pass(Estimate estimate, Pass.Purpose purpose) {
    return execution
        .map(tasks, spans -> new Pass(estimate, spans, folds, purpose, backend))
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
