package org.clmd.core.internal.mpc;

import java.util.Arrays;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;

/** The periods ahead as one step sees them: where they start, and what each input may be. */
final class Horizon {
  /**
   * How far a period may move, in typical sizes, before its derivatives are taken again. They only
   * choose a direction, and an error in them costs its square.
   */
  private static final double STALE = 0.02;

  final ScaledPlant plant;
  final Objective objective;
  final Transit transit;
  final HeldFlow flow;
  final Deadline deadline;
  final Box[] limits;
  final double[] start;

  private final double period;
  private final double stale;
  private final double[] input;
  private final double[] offset;
  private final double[] moved;

  Horizon(Problem problem, Tail tail, Deadline deadline) {
    this.deadline = deadline;
    plant = problem.scaledPlant();
    period = problem.period();
    objective = new Objective(problem, plant, tail);
    transit = new Transit(plant.n, problem.plant().delays(), period);
    flow = new HeldFlow(plant, problem.fastest());
    limits = new Box[problem.horizon() + transit.planned.most()];
    Arrays.setAll(
        limits, k -> new Box(problem.limits().lower().clone(), problem.limits().upper().clone()));
    // The sizes of a plant with no ranges are guesses, which may be far too large.
    stale = Checks.finite(problem.plant().coverage().lower()) ? STALE : STALE * STALE;
    start = new double[plant.knots.size()];
    input = new double[plant.m];
    offset = new double[start.length];
    moved = new double[start.length];
  }

  int length() {
    return limits.length;
  }

  /** Starts from the present state, and returns whether the dead time could be crossed. */
  boolean begin(double[] state) {
    int[] waits = transit.planned.whole;
    for (int j = 0; j < waits.length; j++) {
      for (int k = 0; k < waits[j]; k++) {
        limits[k].lower()[j] = transit.past(j, waits[j] - k);
        limits[k].upper()[j] = limits[k].lower()[j];
      }
    }
    System.arraycopy(state, 0, start, 0, plant.n);
    if (transit.lead(flow, start)) {
      return true;
    }
    System.arraycopy(state, 0, start, 0, plant.n);
    return false;
  }

  /** Returns what the law of stage k gives at a knot, in an array that the next call reuses. */
  double[] input(Plan plan, int k, double share, double[] z) {
    Plan.Stage stage = plan.stages[k];
    for (int i = 0; i < z.length; i++) {
      offset[i] = plant.knots.difference(i, z[i], stage.knot[i]);
    }
    for (int j = 0; j < input.length; j++) {
      double wish = stage.input[j] + share * stage.change[j] + Dense.dot(stage.gain[j], offset);
      input[j] = limits[k].clamp(j, Double.isFinite(wish) ? wish : stage.input[j]);
    }
    return input;
  }

  /**
   * Runs a plan's laws, with a share of their changes, into another plan. It returns whether that
   * was done in time and costs no more than the ceiling.
   */
  boolean simulate(Plan laws, double share, Plan path, Tangent[] tangents, double ceiling) {
    double cost = 0;
    double[] z = start;
    for (int k = 0; k < limits.length; k++) {
      Plan.Stage stage = path.stages[k];
      stage.set(z, input(laws, k, share, z), laws.stages[k].gain);
      if (!(cost <= ceiling)
          || deadline.passed()
          || !flow.advance(z, stage.input, transit.planned.rest, period, stage.end, null)) {
        return false;
      }
      z = stage.end;
      plant.read(z, stage.reading);
      cost += objective.running(z, stage.reading, tangents[k], null);
    }
    path.cost = cost + objective.terminal(z, null);
    return path.cost <= ceiling;
  }

  /** Brings the derivatives up to date, and returns whether that was possible and in time. */
  boolean differentiate(Plan plan, Tangent[] tangents, boolean exact) {
    for (int k = 0; k < limits.length; k++) {
      Plan.Stage stage = plan.stages[k];
      if (!tangents[k].isNear(stage.knot, stage.input, exact ? 0 : stale)
          && (deadline.passed()
              || !tangents[k].update(
                  flow, stage.knot, stage.input, transit.planned.rest, period))) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a plan's changes, which promise this fall, stay where its derivatives hold. */
  boolean isSlight(Plan plan, double fall) {
    boolean slight = fall <= stale * stale;
    for (Plan.Stage stage : plan.stages) {
      slight &= Dense.dot(stage.change, stage.change) <= stale * stale;
    }
    return slight;
  }

  /** Makes a plan's changes, which are small, on the linearised plant. */
  void extrapolate(Plan plan, Tangent[] tangents) {
    System.arraycopy(start, 0, moved, 0, moved.length);
    for (int k = 0; k < limits.length; k++) {
      Plan.Stage stage = plan.stages[k];
      double[] u = input(plan, k, 1, moved);
      double[][] next = tangents[k].next;
      for (int c = 0; c < next.length; c++) {
        double change =
            c < offset.length ? offset[c] : u[c - offset.length] - stage.input[c - offset.length];
        for (int i = 0; i < moved.length; i++) {
          stage.end[i] += change * next[c][i];
        }
      }
      stage.set(moved, u, stage.gain);
      System.arraycopy(stage.end, 0, moved, 0, moved.length);
    }
  }
}
