package org.clmd.core.model;

import java.util.function.Supplier;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;

/**
 * A controller as it is deployed: once in each period it takes the plant's {@link Plant#readings}
 * and gives inputs, which are held until the next. It may remember what it likes.
 *
 * <p>One that declares its state, a {@link StateSpaceController}, can also be analysed.
 *
 * @since 1.1.0
 */
public interface Controller {
  /** Returns the time between calls. Only a {@link StateSpaceController} may give 0: continuous. */
  double period();

  /**
   * Begins a run. The law returned belongs to that run alone, and is called once in each period, in
   * order of time.
   */
  ControlLaw start();

  /**
   * Returns a controller that makes a new law for each run, so that the law may keep a state.
   *
   * @throws InvalidInputException unless the period is positive
   */
  static Controller sampled(double period, Supplier<? extends ControlLaw> laws) {
    Checks.positive("the period", period);
    return new Controller() {
      @Override
      public double period() {
        return period;
      }

      @Override
      public ControlLaw start() {
        return laws.get();
      }
    };
  }
}
