package org.clmd.core.control;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;

/**
 * The controller u = u₀ + C z + D e with z' = A z + B e, where e is the readings less their target,
 * and z' is the next state, or with a period of 0 the rate. It starts from z = 0. An angle's error
 * is taken modulo a turn.
 *
 * @since 1.1.0
 */
public final class LinearController implements StateSpaceController {
  private final StateSpace system;
  private final double period;
  private final double[] target;
  private final double[] trim;
  private final double[] turns;

  LinearController(Plant plant, StateSpace system, double period, double[] target, double[] trim) {
    this.system = system;
    this.period = period;
    this.target = target.clone();
    this.trim = trim.clone();
    turns = Sizes.turns(plant);
  }

  /**
   * Returns a controller for a plant's signals.
   *
   * @param matrices A, B, C and D, in that order
   * @param target the {@link Plant#readings} at which e is zero
   * @param trim u₀
   * @throws InvalidInputException if a size is wrong or a number is not finite
   */
  public static LinearController of(
      Plant plant, double[] target, double[] trim, double period, double[][]... matrices) {
    Checks.values("the controller's target", plant.readings(), target);
    Checks.input(plant.signals(), trim);
    if (matrices.length != 4) {
      throw new InvalidInputException(
          "give the four matrices A, B, C and D, not " + matrices.length);
    }
    int order = matrices[0].length;
    StateSpace system =
        new StateSpace(
            matrix("A", matrices[0], order, order),
            matrix("B", matrices[1], order, target.length),
            matrix("C", matrices[2], trim.length, order),
            matrix("D", matrices[3], trim.length, target.length));
    return new LinearController(
        plant, system, Checks.nonNegative("the period", period), target, trim);
  }

  private static Matrix matrix(String name, double[][] entries, int rows, int columns) {
    Matrix given = Matrix.of(entries);
    if (given.rows() != rows || (rows > 0 && given.columns() != columns) || !given.isFinite()) {
      throw new InvalidInputException(
          "the controller's " + name + " must be " + rows + " x " + columns + ", and finite");
    }
    return Linear.of(entries, columns);
  }

  /** Returns A, B, C and D, in that order. */
  public double[][][] matrices() {
    return new double[][][] {
      system.a().toArray(), system.b().toArray(), system.c().toArray(), system.d().toArray()
    };
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public double[] initialState(double t, double[] y) {
    return new double[system.order()];
  }

  @Override
  public double[] input(double t, double[] z, double[] y) {
    return Linear.sum(trim, 1, apply(system.c(), system.d(), z, y));
  }

  @Override
  public double[] update(double t, double[] z, double[] y) {
    return apply(system.a(), system.b(), z, y);
  }

  private double[] apply(Matrix own, Matrix fed, double[] z, double[] y) {
    if (y.length != target.length) {
      throw new InvalidInputException(
          "this controller takes " + target.length + " readings, not " + y.length);
    }
    double[] error = Dense.tabulate(y.length, i -> Sizes.wrap(y[i] - target[i], turns[i]));
    return Linear.sum(Dense.times(own, z), 1, Dense.times(fed, error));
  }
}
