package org.clmd.core.internal.mpc;

import java.util.Arrays;

/**
 * Improves one plan towards a local minimum. A period keeps its derivatives until it has moved, so
 * that a warm start pays only for what has changed.
 */
final class Descent {
  /** A promised fall under this share of the cost is taken on trust, and is the last. */
  private static final double TOLERANCE = 1e-4;

  /** The share of the promised fall that a trial must bring. */
  private static final double SUFFICIENT = 1e-3;

  private static final int MAX_HALVINGS = 10;

  /** Beyond this the plan lies in a kink, such as an input curve's corner, which is a minimum. */
  private static final double MAX_DAMPING = 100;

  Plan plan;

  private final Horizon horizon;
  private final BackwardPass backward;
  private final Tangent[] tangents;
  private Plan trial;

  Descent(Horizon horizon) {
    this.horizon = horizon;
    backward = new BackwardPass(horizon.plant, horizon.objective);
    plan = new Plan(horizon.plant, horizon.length());
    trial = new Plan(horizon.plant, horizon.length());
    tangents = new Tangent[horizon.length()];
    Arrays.setAll(tangents, k -> new Tangent(horizon.plant));
  }

  /** Moves on by a period. */
  void shift() {
    plan.shift();
    Plan.rotate(tangents);
  }

  /**
   * Runs the plan's laws from the horizon's start, and improves them. Its cost stays infinite if
   * they cannot be run.
   *
   * @return whether it reached a minimum
   */
  boolean run(int iterations) {
    plan.cost = Double.POSITIVE_INFINITY;
    if (!attempt(0, Double.MAX_VALUE)) {
      return false;
    }
    double damping = 0;
    boolean exact = false;
    for (int i = 0; i < iterations && horizon.differentiate(plan, tangents, exact); i++) {
      double fall = backward.run(plan, tangents, horizon.limits, damping);
      if (fall <= TOLERANCE * plan.cost || horizon.isSlight(plan, fall)) {
        horizon.extrapolate(plan, tangents);
        return true;
      }
      if (fall > 0 && search(fall)) {
        damping = damping > 1 ? damping / 10 : 0;
        exact = false;
      } else if (horizon.deadline.passed()) {
        return false;
      } else if (damping >= MAX_DAMPING) {
        return fall > 0;
      } else {
        damping = exact ? Math.max(1, 10 * damping) : damping;
        exact = true;
      }
    }
    return false;
  }

  private boolean search(double fall) {
    double share = 1;
    for (int i = 0; i <= MAX_HALVINGS; i++, share /= 2) {
      if (attempt(share, plan.cost - SUFFICIENT * share * fall)) {
        return true;
      }
    }
    return false;
  }

  private boolean attempt(double share, double ceiling) {
    if (!horizon.simulate(plan, share, trial, tangents, ceiling)) {
      return false;
    }
    Plan old = plan;
    plan = trial;
    trial = old;
    return true;
  }
}
