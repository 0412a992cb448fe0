package org.clmd.core.internal.mpc;

import org.clmd.core.internal.algebra.Dense;
import org.jspecify.annotations.Nullable;

/** The cost of a knot. Each method also adds its derivatives to a model, if one is given. */
final class Objective {
  /**
   * The weight of passing a soft bound: a hundredth of a typical size then costs as much as a
   * typical error in every signal.
   */
  private static final double BOUND_WEIGHT = 1e4;

  /** The knot of rest that is aimed at. */
  final double[] target;

  /** The factor on the tail's cost. */
  double urgency = 1;

  private final Problem problem;
  private final ScaledPlant plant;
  private final double[][] tail;
  private final @Nullable DataRegion region;
  private final double[] wanted;
  private final double[] offset;

  Objective(Problem problem, ScaledPlant plant, Tail tail) {
    this.problem = problem;
    this.plant = plant;
    this.tail = tail.cost().toArray();
    region = problem.caution() > 0 ? new DataRegion(problem.plant().coverage(), plant.knots) : null;
    target = new double[plant.knots.size()];
    wanted = new double[plant.readings.size()];
    offset = new double[target.length];
  }

  void aim(double[] rest, double[] start) {
    System.arraycopy(rest, 0, target, 0, target.length);
    plant.read(target, wanted);
    if (region != null) {
      region.include(target, start);
    }
  }

  /** Returns the weighted squares by which the readings miss the target. */
  double miss(double[] y) {
    double sum = 0;
    for (int i = 0; i < y.length; i++) {
      double error = plant.readings.difference(i, y[i], wanted[i]);
      sum += problem.q()[i] * error * error;
    }
    return sum;
  }

  /** Returns the cost of a knot z with the readings y, whose derivatives the tangent holds. */
  double running(double[] z, double[] y, Tangent tangent, @Nullable Quadratic model) {
    double sum = 0;
    for (int i = 0; i < y.length; i++) {
      double q = problem.q()[i];
      double error = plant.readings.difference(i, y[i], wanted[i]);
      double excess = problem.bounds().excess(i, y[i]);
      sum += q * error * error + BOUND_WEIGHT * excess * excess;
      if (model != null) {
        model.add(
            tangent.readings[i],
            q * error + BOUND_WEIGHT * excess,
            excess == 0 ? q : q + BOUND_WEIGHT);
      }
    }
    for (int i = plant.n; i < z.length; i++) {
      double r = problem.r()[i - plant.n];
      double error = z[i] - target[i];
      sum += r * error * error;
      if (model != null) {
        model.add(i, r * error, r);
      }
    }
    return region == null ? sum : sum + region.cost(problem.caution(), z, model);
  }

  /** Returns the cost of all that follows the last knot. */
  double terminal(double[] z, @Nullable Quadratic model) {
    for (int i = 0; i < z.length; i++) {
      offset[i] = plant.knots.difference(i, z[i], target[i]);
    }
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      double slope = urgency * Dense.dot(tail[i], offset);
      sum += slope * offset[i];
      if (model != null) {
        model.gradient[i] += slope;
        for (int j = 0; j < z.length; j++) {
          model.hessian[i][j] += urgency * tail[i][j];
        }
      }
    }
    return sum;
  }
}
