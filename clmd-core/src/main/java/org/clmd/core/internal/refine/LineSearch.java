package org.clmd.core.internal.refine;

import java.util.Arrays;
import java.util.Optional;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Posterior;

/** Finds how far a step may go: it raises the damping until the simulation bears the step out. */
final class LineSearch {
  /** Dampings, as shares of the columns' squared sizes. */
  static final double MIN_DAMPING = 1e-12;

  static final double MAX_DAMPING = 1e3;

  /** A step that could gain only this share of the cost is not tried. */
  private static final double FUTILE = 1e-4;

  /**
   * A step that gains under the first share of its promise has overshot; over the second, it is
   * sound.
   */
  private static final double OVERSHOT = 0.1;

  private static final double SOUND = 0.5;

  private static final int MAX_CORRECTIONS = 3;

  /** A step that was borne out. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Move(
      Posterior posterior, double[] parameters, double damping, double gain, double promise) {
    boolean isTrusted() {
      return gain > SOUND * promise;
    }

    double nextDamping() {
      return Math.max(MIN_DAMPING, isTrusted() ? damping / 10 : damping);
    }
  }

  private final Estimate start;
  private final Pass pass;
  private final Step problem;
  private final int leftOut;
  private final Execution execution;
  private final double before;

  /** Takes a fold to leave out of the cost, or -1. */
  LineSearch(Estimate start, Pass pass, Step problem, int leftOut, Execution execution) {
    this.start = start;
    this.pass = pass;
    this.problem = problem;
    this.leftOut = leftOut;
    this.execution = execution;
    before =
        Arrays.stream(pass.costs).sum()
            - (leftOut < 0 ? 0 : pass.costs[leftOut])
            + problem.penalty(start.parameters());
  }

  /** Takes the least damping, and how much a step may lose; with 0, it must really gain. */
  Optional<Move> from(double least, double slack) {
    for (double damping = least, growth = 10;
        damping <= MAX_DAMPING;
        damping *= growth, growth = Math.min(100, 3 * growth)) {
      Posterior posterior = problem.solve(problem.damping(damping, j -> false));
      double promise =
          before - problem.expectedCost(posterior.weights()) - problem.penalty(posterior.weights());
      if (slack == 0 && promise < FUTILE * before) {
        break;
      }
      Move move =
          corrected(posterior, damping, promise, slack == 0 && pass.keepRows ? MAX_CORRECTIONS : 0);
      if (move.gain > (slack == 0 ? OVERSHOT * promise : -slack)) {
        return Optional.of(move);
      }
    }
    return Optional.empty();
  }

  /**
   * A straight step leaves a curved valley. Further steps with the same derivatives bring it back,
   * at the cost of a plain simulation each.
   */
  private Move corrected(Posterior posterior, double damping, double promise, int corrections) {
    Move best =
        new Move(posterior, posterior.weights(), damping, Double.NEGATIVE_INFINITY, promise);
    double[] parameters = posterior.weights();
    for (int i = 0; ; i++) {
      Matrix errors = errors(start.withParameters(parameters));
      double gain = before - errors.get(0, parameters.length) - problem.penalty(parameters);
      if (!(gain > best.gain)) {
        return best;
      }
      best = new Move(posterior, parameters, damping, gain, promise);
      if (i == corrections || gain > (1 - OVERSHOT) * promise) {
        return best;
      }
      parameters = posterior.corrected(parameters, start.structure().orthonormal(errors).data());
    }
  }

  private Matrix errors(Estimate estimate) {
    return execution
        .map(pass.gains, gains -> Dense.row(Replay.errors(estimate, gains, leftOut)))
        .stream()
        .reduce(Dense::add)
        .orElseThrow();
  }
}
