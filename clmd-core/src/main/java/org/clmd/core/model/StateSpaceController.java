package org.clmd.core.model;

import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A controller with a declared state z: u = input(t, z, y) for readings y. With a period, z_{k+1} =
 * update(t_k, z_k, y_k); with a period of 0, dz/dt = update(t, z, y).
 *
 * <p>Its methods may be called in any order and from any thread. They neither keep nor change their
 * arguments.
 *
 * @since 1.1.0
 */
public interface StateSpaceController extends Controller {
  /** Returns z at the start of a run, given the first readings. */
  double[] initialState(double t, double[] y);

  /** Returns the m inputs. */
  double[] input(double t, double[] z, double[] y);

  /** Returns the next z, or with a period of 0 its rate of change. */
  double[] update(double t, double[] z, double[] y);

  /**
   * Returns whether it ignores t, as it must for its loop to have equilibria. By default it does.
   */
  default boolean timeInvariant() {
    return true;
  }

  /** Returns the times at which a continuous controller may jump; no step crosses one. */
  default double[] breakpoints() {
    return new double[0];
  }

  /** Returns the law that this controller is, if it has neither a state nor a period. */
  default Optional<ControlLaw> staticLaw() {
    return Optional.empty();
  }

  /**
   * {@inheritDoc}
   *
   * @throws InvalidInputException if the period is 0, since there are then no steps to take
   */
  @Override
  default ControlLaw start() {
    Checks.positive("the period of a controller that runs step by step", period());
    return new ControlLaw() {
      private double @Nullable [] state;

      @Override
      public double[] input(double t, double[] y) {
        double[] z = state == null ? initialState(t, y) : state;
        double[] u = StateSpaceController.this.input(t, z, y);
        state = update(t, z, y);
        return u;
      }
    };
  }

  /** Returns this controller with a law, such as a recorded input, added to what it gives. */
  default StateSpaceController plus(ControlLaw law) {
    return staticLaw()
        .map(own -> of(law.plus(own), 0))
        .orElseGet(() -> new ControllerSum(this, law));
  }

  /**
   * Returns a law with no state, evaluated once in each period and held between, or continuously if
   * the period is 0.
   */
  static StateSpaceController of(ControlLaw law, double period) {
    return new StaticController(law, Checks.nonNegative("the period", period));
  }
}
