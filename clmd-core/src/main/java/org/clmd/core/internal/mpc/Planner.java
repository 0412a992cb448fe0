package org.clmd.core.internal.mpc;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses one run's inputs, period after period. Each plan starts from the last.
 *
 * <p>Descent finds only the nearest minimum, which for a weak pendulum is to lean on its motor. So
 * a run starts from several guesses, and tries another now and then for as long as its plan does
 * not reach the target.
 */
public final class Planner {
  private static final int MAX_ITERATIONS = 100;

  /** Enough to show whether a guess leads anywhere better; the next step carries on from there. */
  private static final int TRIAL_ITERATIONS = 20;

  /** The guesses rock the inputs this many times over the horizon, starting either way. */
  private static final double[] SWINGS = {1, 2, 3, 4, 6, 1.5, 2.5, 8};

  /** The steps between guesses, which keeps them out of the usual step's time. */
  private static final int PATIENCE = 4;

  /** A guess must cost under this share of the plan, so that equal minima do not take turns. */
  private static final double CLEARLY_BETTER = 0.99;

  /** A plan has arrived if its miss falls to this share, which is a tenth of the distance. */
  private static final double ARRIVED = 1e-2;

  /** Or if it is under this, a hundredth of a typical size. */
  private static final double CLOSE = 1e-4;

  /** A plan that keeps this share of its miss does not get half way. */
  private static final double STALLED = 0.25;

  /** The most by which the tail's cost is raised. Beyond it, plans ignore the way to their end. */
  private static final double MAX_URGENCY = 16;

  /** How a step's search ended. */
  public enum Outcome {
    CONVERGED,
    /** There is a plan, but no minimum was reached. */
    STOPPED,
    /** No plan could be simulated. */
    NONE
  }

  private final Problem problem;
  private final Horizon horizon;
  private final double[][] lqr;
  private final double[][] openLoop;
  private Descent current;
  private Descent rival;
  private boolean warm;
  private boolean converged;
  private int guesses;
  private int waited;

  public Planner(Problem problem, Tail tail, Deadline deadline) {
    this.problem = problem;
    horizon = new Horizon(problem, tail, deadline);
    lqr = tail.gain().toArray();
    openLoop = new double[lqr.length][lqr[0].length];
    current = new Descent(horizon);
    rival = new Descent(horizon);
  }

  /** Returns the plant that is planned on, whose disturbance the caller keeps up to date. */
  public ScaledPlant plant() {
    return horizon.plant;
  }

  /** Takes an input to have been commanded ever since. */
  public void assume(double[] u) {
    horizon.transit.fill(u);
  }

  /** Moves the state in z across the last period, and returns whether it could. */
  public boolean replay(double[] z) {
    return horizon.transit.replay(horizon.flow, z);
  }

  /**
   * Plans from a state towards a knot of rest, and commands the first input.
   *
   * @param command receives that input, which is within the bounds whatever the outcome
   */
  public Outcome step(double[] state, double[] target, double[] command) {
    boolean begun = horizon.begin(state);
    horizon.objective.aim(target, horizon.start);
    if (warm) {
      current.shift();
    } else {
      regulate(current.plan);
    }
    if (begun) {
      search();
    }
    boolean planned = current.plan.cost < Double.POSITIVE_INFINITY;
    // With no new plan, the last one's feedback still serves, for as long as it was only late.
    warm = planned || (warm && horizon.deadline.missed());
    if (!warm) {
      regulate(current.plan);
    }
    for (int j = 0; j < command.length; j++) {
      int k = horizon.transit.planned.whole[j];
      double[] z = k == 0 || !warm ? horizon.start : current.plan.stages[k].knot;
      command[j] = horizon.input(current.plan, k, 0, z)[j];
    }
    horizon.transit.add(command);
    if (planned) {
      urge();
    }
    return !planned ? Outcome.NONE : converged ? Outcome.CONVERGED : Outcome.STOPPED;
  }

  /**
   * The tail's LQR knows no bounds, so under them it promises too much, and a plan may put off the
   * work for ever. While plans stall at a bound, the tail's cost is doubled until they do not.
   */
  private void urge() {
    Objective objective = horizon.objective;
    if (!saturates()) {
      objective.urgency = 1;
    } else if (!closes(STALLED)) {
      objective.urgency = Math.min(MAX_URGENCY, 2 * objective.urgency);
    }
  }

  private void search() {
    converged = current.run(MAX_ITERATIONS);
    boolean lost = current.plan.cost == Double.POSITIVE_INFINITY;
    if (warm && lost) {
      regulate(rival.plan);
      challenge();
    }
    if (!warm || lost) {
      for (int i = 0; i < 2 * SWINGS.length && (!closes(ARRIVED) || saturates()); i++) {
        rock(rival.plan);
        challenge();
      }
    } else if (!closes(ARRIVED) && ++waited >= PATIENCE) {
      waited = 0;
      rock(rival.plan);
      challenge();
    }
  }

  private void challenge() {
    boolean settled = rival.run(TRIAL_ITERATIONS);
    // Of two plans that mirror each other, users expect the one that ends in the target's own turn.
    boolean plainer = !warm && winds(current.plan) && !winds(rival.plan);
    if (rival.plan.cost < (plainer ? 1 / CLEARLY_BETTER : CLEARLY_BETTER) * current.plan.cost) {
      Descent beaten = current;
      current = rival;
      rival = beaten;
      converged = settled || current.run(MAX_ITERATIONS);
    }
  }

  /** Returns whether a plan ends whole turns away from the target. */
  private boolean winds(Plan plan) {
    double[] turns = problem.knots().turns();
    return IntStream.range(0, turns.length)
        .anyMatch(i -> turns[i] > 0 && Math.abs(plan.last().end[i]) > turns[i] / 2);
  }

  /** Returns whether the plan brings its miss down to this share. */
  private boolean closes(double share) {
    Plan plan = current.plan;
    return plan.cost < Double.POSITIVE_INFINITY
        && horizon.objective.miss(plan.last().reading)
            <= share * horizon.objective.miss(plan.stages[0].reading) + CLOSE;
  }

  private boolean saturates() {
    Box limits = problem.limits();
    for (Plan.Stage stage : current.plan.stages) {
      for (int j = 0; j < stage.input.length; j++) {
        if (stage.input[j] == limits.lower()[j] || stage.input[j] == limits.upper()[j]) {
          return true;
        }
      }
    }
    return false;
  }

  /** Guesses the LQR, which the bounds will clip. */
  private void regulate(Plan plan) {
    double[] target = horizon.objective.target;
    double[] holding = Arrays.copyOfRange(target, horizon.plant.n, target.length);
    for (Plan.Stage stage : plan.stages) {
      stage.set(target, holding, lqr);
    }
    plan.cost = Double.POSITIVE_INFINITY;
  }

  /** Guesses the next square wave, between the bounds or else a typical size either way. */
  private void rock(Plan plan) {
    double[] target = horizon.objective.target;
    double[] u = new double[horizon.plant.m];
    int guess = guesses;
    guesses = (guesses + 1) % (2 * SWINGS.length);
    for (int k = 0; k < plan.stages.length; k++) {
      for (int j = 0; j < u.length; j++) {
        // Each input has its own pace, so that together they can turn and drive a vehicle.
        double swings = SWINGS[(guess / 2 + j) % SWINGS.length];
        boolean up = (guess + (int) (k * swings / plan.stages.length)) % 2 == 0;
        double bound = (up ? problem.limits().upper() : problem.limits().lower())[j];
        u[j] = Double.isFinite(bound) ? bound : target[horizon.plant.n + j] + (up ? 1 : -1);
      }
      plan.stages[k].set(target, u, openLoop);
    }
  }
}
