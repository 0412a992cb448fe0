package org.clmd.core.internal.mpc;

import java.util.Arrays;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;

/**
 * Riccati's recursion along a plan, with the inputs' bounds in each period: control-limited
 * differential dynamic programming (Tassa, Mansard and Todorov, ICRA 2014), in its Gauss-Newton
 * form. Its cost is linear in the horizon, and its feedback keeps an unstable plant's trials near
 * the plan.
 */
final class BackwardPass {
  private final Objective objective;
  private final int size;
  private final int m;
  private final BoxQp qp;

  /** The cost to go, in the knot; and in [z, u], before the input is chosen. */
  private final Quadratic value;

  private final Quadratic action;
  private final double[] row;
  private final double[] column;

  BackwardPass(ScaledPlant plant, Objective objective) {
    this.objective = objective;
    size = plant.knots.size();
    m = plant.m;
    qp = new BoxQp(m);
    value = new Quadratic(size);
    action = new Quadratic(size + m);
    row = new double[size];
    column = new double[m];
  }

  /**
   * Sets each stage's change and gain.
   *
   * @param limits the bounds on each stage's input
   * @param damping the share by which the curvature in the inputs is overstated
   * @return the fall in cost that the linearised plant promises, or NaN if it overflowed
   */
  double run(Plan plan, Tangent[] tangents, Box[] limits, double damping) {
    value.clear();
    objective.terminal(plan.last().end, value);
    double fall = 0;
    for (int k = tangents.length - 1; k >= 0; k--) {
      Plan.Stage stage = plan.stages[k];
      objective.running(stage.end, stage.reading, tangents[k], value);
      pullBack(tangents[k].next);
      if (!choose(stage, limits[k], damping)) {
        return Double.NaN;
      }
      fall += substitute(stage);
    }
    return fall;
  }

  private void pullBack(double[][] next) {
    for (int a = 0; a < next.length; a++) {
      action.gradient[a] = Dense.dot(next[a], value.gradient);
      for (int i = 0; i < size; i++) {
        row[i] = Dense.dot(value.hessian[i], next[a]);
      }
      for (int b = 0; b <= a; b++) {
        action.hessian[a][b] = Dense.dot(next[b], row);
        action.hessian[b][a] = action.hessian[a][b];
      }
    }
  }

  private boolean choose(Plan.Stage stage, Box limits, double damping) {
    for (int j = 0; j < m; j++) {
      System.arraycopy(action.hessian[size + j], size, qp.hessian[j], 0, m);
      qp.hessian[j][j] *= 1 + damping;
      qp.gradient[j] = action.gradient[size + j];
      qp.box.lower()[j] = limits.lower()[j] - stage.input[j];
      qp.box.upper()[j] = limits.upper()[j] - stage.input[j];
    }
    if (!qp.minimise(stage.change) || !Checks.finite(stage.change)) {
      Arrays.fill(stage.change, 0);
      return false;
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < m; j++) {
        column[j] = -action.hessian[size + j][i];
      }
      qp.solve(column);
      for (int j = 0; j < m; j++) {
        stage.gain[j][i] = column[j];
      }
    }
    return true;
  }

  /** Puts the stage's law into the cost, and returns the fall that its change alone brings. */
  private double substitute(Plan.Stage stage) {
    for (int i = 0; i < size; i++) {
      value.gradient[i] = action.gradient[i];
      System.arraycopy(action.hessian[i], 0, value.hessian[i], 0, size);
    }
    double fall = 0;
    for (int j = 0; j < m; j++) {
      double[] coupling = action.hessian[size + j];
      double[] gain = stage.gain[j];
      // The slope in this input under the law: at the knot itself, and its derivative in the knot.
      double slope = action.gradient[size + j];
      System.arraycopy(coupling, 0, row, 0, size);
      for (int l = 0; l < m; l++) {
        slope += coupling[size + l] * stage.change[l];
        for (int i = 0; i < size; i++) {
          row[i] += coupling[size + l] * stage.gain[l][i];
        }
      }
      fall -= (slope + action.gradient[size + j]) * stage.change[j];
      for (int i = 0; i < size; i++) {
        value.gradient[i] += coupling[i] * stage.change[j] + gain[i] * slope;
        for (int c = 0; c < size; c++) {
          value.hessian[i][c] += coupling[i] * gain[c] + gain[i] * row[c];
        }
      }
    }
    return fall;
  }
}
