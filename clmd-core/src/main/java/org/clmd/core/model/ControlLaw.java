package org.clmd.core.model;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Linear;

/**
 * An input that may depend on time and state: u = law(t, x). Where a plant hides its states, x is
 * its outputs.
 *
 * <p>An integrator calls a law in any order of time, so one that remembers anything belongs in a
 * {@link Controller}.
 */
@FunctionalInterface
public interface ControlLaw {
  /** Returns the m inputs, and neither keeps nor changes x. */
  double[] input(double t, double[] x);

  /**
   * Writes the inputs into u. Override this to close loops that allocate nothing.
   *
   * @throws InvalidInputException if the law has not as many inputs as u
   */
  default void input(double t, double[] x, double[] u) {
    double[] given = input(t, x);
    Checks.lawSize(given.length, u.length);
    System.arraycopy(given, 0, u, 0, u.length);
  }

  /** Returns the times at which the input may jump. No integration step crosses one. */
  default double[] breakpoints() {
    return new double[0];
  }

  /** Returns the sum of this law and another, such as feedback plus a recorded input. */
  default ControlLaw plus(ControlLaw other) {
    ControlLaw first = this;
    return new ControlLaw() {
      @Override
      public double[] input(double t, double[] x) {
        double[] a = first.input(t, x);
        double[] sum = new double[a.length];
        other.input(t, x, sum);
        Arrays.setAll(sum, j -> sum[j] + a[j]);
        return sum;
      }

      @Override
      public double[] breakpoints() {
        return Stops.sorted(Linear.join(first.breakpoints(), other.breakpoints()));
      }
    };
  }

  /** Returns the open-loop input u(t). */
  static ControlLaw openLoop(DoubleFunction<double[]> input) {
    return (t, x) -> input.apply(t);
  }

  /**
   * Returns a run's recorded input, defined from its first time up to and including its last.
   * Asking for a time outside that span throws {@link InvalidInputException}.
   *
   * @param hold whether each sample holds until the next; if not, a local polynomial joins them
   */
  static ControlLaw recorded(Trajectory run, boolean hold) {
    return new RecordedInput(run, hold);
  }

  /** Returns N × m inputs at N times as a law; see {@link #recorded(Trajectory, boolean)}. */
  static ControlLaw recorded(double[] times, double[][] inputs, boolean hold) {
    return recorded(Trajectory.of("of inputs", times, new double[times.length][1], inputs), hold);
  }
}
