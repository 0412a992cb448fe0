package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;

/**
 * The equations of a loop at rest, where dead times and sampling do not matter.
 *
 * <p>The unknowns w are the plant's state x and the controller's state z. Where states are hidden
 * the input u follows them, since the readings may depend on it.
 */
final class SteadyLoop {
  /** Pairs of samples that show how large a controller's states are, and how fast they move. */
  private static final int PROBES = 16;

  /** Enough to wind an integrator by any factor, and then to find the input to rounding. */
  private static final int DOUBLINGS = 60;

  final Sizes sizes;
  final Plant plant;
  final StateSpaceController controller;
  final int n;

  /** The typical size of each unknown, and of each residual. */
  final double[] scales;

  final double[] rates;
  private final int order;
  private final double[] readings;

  /** The loop's own field, where it has one. That of the paper's methods is a projection. */
  private final Optional<ClosedLoop> direct;

  /** Takes the plant's usual rates, and a state for a plant that has no samples. */
  SteadyLoop(Sizes sizes, double[] plantRates, StateSpaceController controller, double[] x) {
    this.sizes = sizes;
    this.controller = controller;
    plant = sizes.plant;
    n = x.length;
    readings = sizes.readings();
    direct =
        plant.hidesStates() || Arrays.stream(plant.delays()).anyMatch(delay -> delay > 0)
            ? Optional.empty()
            : controller.staticLaw().map(plant::closeLoop);
    double[] y = plant.reading(x, sizes.meanInput());
    order = controller.initialState(0, y).length;
    double[] spread = new double[order];
    double[] speed = new double[order];
    for (int k = 0; order > 0 && k < PROBES; k++) {
      probe(y, k, spread, speed);
    }
    double time =
        IntStream.range(0, n).mapToDouble(i -> sizes.states[i] / plantRates[i]).min().orElseThrow();
    double[] own =
        Dense.tabulate(order, i -> spread[i] > 0 ? spread[i] : speed[i] > 0 ? speed[i] * time : 1);
    double[] inputs = plant.hidesStates() ? sizes.inputs : new double[0];
    scales = Linear.join(Linear.join(sizes.states, own), inputs);
    rates =
        Linear.join(
            Linear.join(plantRates, Dense.tabulate(order, i -> Math.max(speed[i], own[i] / time))),
            inputs);
  }

  /** Returns a controller that can be analysed, or says why it cannot. */
  static StateSpaceController require(Controller controller) {
    if (!(controller instanceof StateSpaceController declared)) {
      throw new InvalidInputException(
          "equilibria need a controller that declares its state; implement StateSpaceController");
    }
    if (!declared.timeInvariant()) {
      throw new InvalidInputException("equilibria need a law that does not depend on t");
    }
    return declared;
  }

  private void probe(double[] y, int k, double[] spread, double[] speed) {
    double[] other =
        sizes.known()
            ? plant.reading(
                sizes.samples[k % sizes.samples.length],
                sizes.inputSamples[k % sizes.samples.length])
            : Dense.tabulate(y.length, i -> y[i] + readings[i] * Math.sin((i + 1.0) * (k + 1)));
    double[] z = controller.initialState(0, y);
    double[] moved = Linear.sum(controller.initialState(0, other), -1, z);
    double[] drift = drift(z, other);
    if (Checks.finite(moved) && Checks.finite(drift)) {
      Arrays.setAll(spread, i -> Math.max(spread[i], Math.abs(moved[i])));
      Arrays.setAll(speed, i -> Math.max(speed[i], Math.abs(drift[i])));
    }
  }

  /** Returns the unknowns with the plant at x under u, and the controller newly started. */
  double[] seed(double[] x, double[] u) {
    double[] z = controller.initialState(0, plant.reading(x, u));
    return Linear.join(Linear.join(x, z), plant.hidesStates() ? u : new double[0]);
  }

  /**
   * Returns a seed whose integrators are wound until an input reaches its value in u, if they can
   * be. Newton's method cannot do that, since a saturated law has no slope.
   */
  Optional<double[]> wound(double[] x, double[] u) {
    double[] y = plant.reading(x, u);
    double[] z = controller.initialState(0, y);
    double[] drift = drift(z, y);
    double pace = Linear.norm(Dense.tabulate(order, i -> drift[i] / scales[n + i]));
    for (int j = 0; pace > 0 && j < u.length; j++) {
      int input = j;
      DoubleUnaryOperator excess =
          h -> controller.input(0, Linear.sum(z, h / pace, drift), y)[input] - u[input];
      double side = Math.signum(excess.applyAsDouble(0));
      for (int k = 0; k < DOUBLINGS; k++) {
        double far = Math.scalb(k % 2 == 0 ? 1.0 : -1.0, k / 2);
        if (side * excess.applyAsDouble(far) < 0) {
          double[] w = seed(x, u);
          System.arraycopy(Linear.sum(z, root(excess, far) / pace, drift), 0, w, n, order);
          return Optional.of(w);
        }
      }
    }
    return Optional.empty();
  }

  /** Bisects between 0 and a point where the function has the other sign. */
  private static double root(DoubleUnaryOperator function, double far) {
    double side = Math.signum(function.applyAsDouble(0));
    double near = 0;
    for (int k = 1; k < DOUBLINGS; k++) {
      double next = near + Math.scalb(far, -k);
      near = side * function.applyAsDouble(next) > 0 ? next : near;
    }
    return near;
  }

  double[] state(double[] w) {
    return Arrays.copyOf(w, n);
  }

  private double[] own(double[] w) {
    return Arrays.copyOfRange(w, n, n + order);
  }

  double[] input(double[] w) {
    return plant.hidesStates()
        ? Arrays.copyOfRange(w, n + order, w.length)
        : command(own(w), state(w));
  }

  double[] reading(double[] w) {
    return plant.hidesStates() ? plant.output(state(w), input(w)) : state(w);
  }

  private double[] command(double[] z, double[] y) {
    double[] u = controller.input(0, z, y);
    Checks.lawSize(u.length, sizes.inputs.length);
    Checks.lawResult(u, y);
    return u;
  }

  private double[] update(double[] z, double[] y) {
    double[] next = controller.update(0, z, y);
    Checks.lawResult(next, y);
    return next;
  }

  /** Returns the controller's rate of change; if it is sampled, over one period. */
  private double[] drift(double[] z, double[] y) {
    double[] next = controller.update(0, z, y);
    double period = controller.period();
    return period == 0 ? next : Dense.tabulate(order, i -> (next[i] - z[i]) / period);
  }

  /**
   * Returns what is zero at rest, in units of the usual {@link #rates}.
   *
   * @throws NumericalException where the law or the field has no value
   */
  double[] residual(double[] w) {
    if (!Checks.finite(w)) {
      throw new NumericalException("the search for an equilibrium overflowed");
    }
    double[] left = direct.map(loop -> loop.field(w)).orElseGet(() -> equations(w));
    Arrays.setAll(left, i -> left[i] / rates[i]);
    Checks.result(left, w);
    return left;
  }

  private double[] equations(double[] w) {
    double[] u = input(w);
    double[] y = reading(w);
    double[] both = Linear.join(plant.field(state(w), u), drift(own(w), y));
    return plant.hidesStates() ? Linear.join(both, Linear.sum(command(own(w), y), -1, u)) : both;
  }

  /** Returns the loop linearised at w, in typical sizes. */
  LinearLoop linearize(double[] w) {
    double[] z = own(w);
    double[] y = reading(w);
    double[] units = own(scales);
    StateSpace law =
        new StateSpace(
            Differences.matrix(at -> update(at, y), z, units),
            Differences.matrix(at -> update(z, at), y, readings),
            Differences.matrix(at -> command(at, y), z, units),
            Differences.matrix(at -> command(z, at), y, readings));
    return new LinearLoop(
        StateSpace.of(sizes, state(w), input(w)).inUnits(sizes.states, sizes.inputs, readings),
        plant.delays(),
        law.inUnits(units, readings, sizes.inputs),
        controller.period());
  }

  /** Returns the loop's rates at w, largest real part first. */
  List<Complex> eigenvalues(double[] w) {
    return direct
        .map(
            loop -> LinearLoop.eigenvalues(Matrix.of(Differences.jacobian(loop::field, w, scales))))
        .orElseGet(() -> linearize(w).eigenvalues());
  }

  /** Returns the same controller on a plant in the same coordinates. */
  SteadyLoop on(Plant other, double[] w) {
    return new SteadyLoop(new Sizes(other, sizes), state(rates), controller, state(w));
  }
}
