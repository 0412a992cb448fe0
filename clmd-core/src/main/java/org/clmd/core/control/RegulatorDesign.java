package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Plant;

/**
 * The gains of a {@link Regulator}. Everything here counts in typical sizes, so that the answer
 * does not depend on the user's units. The design's state is the plant's, then the inputs under
 * way, then the integrals.
 */
final class RegulatorDesign {
  /** Ten samples while the plant crosses its range, the usual rule for a rise time. */
  private static final double SAMPLES_PER_CROSSING = 10;

  /** The disturbance at each input that the estimator expects, as a share of its typical size. */
  private static final double DISTURBANCE = 0.03;

  /** A reading that a typical steady input moves less than this cannot be held by an integral. */
  private static final double LEAST_STEADY_GAIN = 1e-2;

  final OperatingPoint point;
  private final Plant plant;
  private final Sizes sizes;
  private final double[] readings;
  private final double period;
  private final int n;
  private final StateSpace continuous;

  /** The plant as the controller sees it, with no feed-through. */
  private final StateSpace seen;

  /** Picks the readings that are integrated. */
  private final Matrix integrated;

  private final Matrix gain;
  private final Optional<Matrix> estimator;

  RegulatorDesign(Regulator.Builder choices) {
    plant = choices.plant;
    point = new OperatingPoint(plant, choices.target);
    sizes = point.sizes;
    readings = sizes.readings();
    n = sizes.states.length;
    continuous = point.linear.inUnits(sizes.states, sizes.inputs, readings);
    period = period(choices.period);
    seen = new DelayedPlant(continuous, plant.delays(), period).finite(0);
    double[] q = Dense.tabulate(readings.length, i -> choices.q[i] * readings[i] * readings[i]);
    Matrix r =
        Linear.diagonal(
            Dense.tabulate(
                sizes.inputs.length, j -> choices.r[j] * sizes.inputs[j] * sizes.inputs[j]));
    Matrix cost = Linear.congruence(seen.c().transpose(), Linear.diagonal(q));
    Matrix plain = optimal(seen.a(), seen.b(), cost, r);
    integrated =
        Dense.rows(Dense.identity(readings.length), choices.integral ? holdable(q) : new int[0]);
    if (choices.integral) {
      double time = choices.integralTime > 0 ? choices.integralTime : 2 * timeConstant(plain);
      Matrix weights =
          Linear.scaled(1 / (time * time), Linear.congruence(integrated, Linear.diagonal(q)));
      StateSpace sum = integrator();
      Matrix a =
          Linear.blocks(
              seen.a(),
              Matrix.zeros(seen.order(), sum.order()),
              Linear.product(sum.b(), seen.c()),
              sum.a());
      Matrix b = Linear.above(seen.b(), Matrix.zeros(sum.order(), r.rows()));
      gain = optimal(a, b, Linear.blockDiagonal(cost, weights), r);
    } else {
      gain = plain;
    }
    estimator = plant.hidesStates() ? Optional.of(kalmanGain()) : Optional.empty();
  }

  private double period(double given) {
    double delay = sizes.longestDelay();
    if (given > 0 && delay > DelayedPlant.MAX_QUEUE * given) {
      throw new InvalidInputException(
          "the dead time of "
              + delay
              + " is over "
              + DelayedPlant.MAX_QUEUE
              + " periods; lengthen the period");
    }
    if (given > 0 || (delay == 0 && !plant.hidesStates())) {
      return given;
    }
    double growth = LinearLoop.eigenvalues(continuous.a()).get(0).re();
    double pace = Math.max(growth, 1 / sizes.crossingTime(point.rest.state()));
    // Rounding down shortens it at most 2.5 times.
    double most = Math.max(1 / (SAMPLES_PER_CROSSING * pace), 2.5 * delay / DelayedPlant.MAX_QUEUE);
    int exponent = (int) Math.floor(Math.log10(most));
    return DoubleStream.of(5, 2, 1)
        .map(digit -> Double.parseDouble(digit + "e" + exponent))
        .filter(round -> round <= most)
        .findFirst()
        .orElse(most);
  }

  private Matrix optimal(Matrix a, Matrix b, Matrix q, Matrix r) {
    return (period == 0 ? Riccati.gain(a, b, q, r) : Riccati.sampledGain(a, b, q, r))
        .orElseThrow(point::badWeights);
  }

  private double timeConstant(Matrix plain) {
    var poles = LinearLoop.eigenvalues(Linear.sum(seen.a(), -1, Linear.product(seen.b(), plain)));
    double rate = period == 0 ? poles.get(0).re() : Math.log(LinearLoop.fastest(poles)) / period;
    if (!(rate < 0)) {
      throw point.badWeights();
    }
    return Math.max(period, -1 / rate);
  }

  /** Picks readings that steady inputs move independently, those that cost most first. */
  private int[] holdable(double[] q) {
    int m = sizes.inputs.length;
    Matrix rates =
        Linear.above(Linear.beside(continuous.a(), continuous.b()), Matrix.zeros(m, n + m));
    Matrix steady =
        Dense.columns(Plugins.backend("java").svd(rates, Execution.serial()).v(), n, n + m);
    double[][] moves =
        Linear.product(Linear.beside(continuous.c(), continuous.d()), steady).toArray();
    List<Integer> picked = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      IntStream.range(0, q.length)
          .filter(i -> q[i] > 0 && Linear.norm(moves[i]) > LEAST_STEADY_GAIN)
          .boxed()
          .max(Comparator.comparingDouble(i -> q[i] * Dense.dot(moves[i], moves[i])))
          .ifPresent(
              best -> {
                picked.add(best);
                double[] taken = moves[best];
                Arrays.setAll(
                    moves,
                    i ->
                        Linear.sum(
                            moves[i],
                            -Dense.dot(moves[i], taken) / Dense.dot(taken, taken),
                            taken));
              });
    }
    if (picked.isEmpty()) {
      throw point.cannotStabilise(
          " with integral action, since a steady input moves no reading that has a weight");
    }
    return picked.stream().mapToInt(i -> i).sorted().toArray();
  }

  /** From the readings' errors to their integrals. */
  private StateSpace integrator() {
    int count = integrated.rows();
    return new StateSpace(
        Linear.scaled(period == 0 ? 0 : 1, Dense.identity(count)),
        Linear.scaled(period == 0 ? 1 : period, integrated),
        Dense.identity(count),
        Matrix.zeros(count, readings.length));
  }

  private Matrix kalmanGain() {
    KalmanFilter filter = new KalmanFilter(sizes);
    Matrix pushed = Transition.input(continuous.a(), continuous.b(), period);
    Matrix process =
        Linear.sum(
            Transition.gramian(continuous.a(), covariance(filter.process, sizes.states), period),
            DISTURBANCE * DISTURBANCE,
            Linear.product(pushed, pushed.transpose()));
    Matrix sensors = covariance(filter.sensors, readings);
    return Riccati.sampled(
            Transition.state(continuous.a(), period).transpose(),
            continuous.c().transpose(),
            process,
            sensors)
        .map(p -> KalmanFilter.gain(p, continuous.c(), sensors))
        .orElseThrow(
            () -> point.cannotStabilise(": its outputs do not show a mode that is not stable"));
  }

  private static Matrix covariance(Matrix given, double[] units) {
    return Dense.tabulate(
        units.length, units.length, (i, j) -> given.get(i, j) / (units[i] * units[j]));
  }

  private static double[] inverses(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }

  Matrix gain() {
    return Linear.inUnits(
        Dense.columns(gain, 0, n), inverses(sizes.inputs), inverses(sizes.states));
  }

  Matrix integralGain() {
    Matrix own = Linear.product(Dense.columns(gain, seen.order(), gain.columns()), integrated);
    return Linear.inUnits(own, inverses(sizes.inputs), inverses(readings));
  }

  Optional<Matrix> estimatorGain() {
    return estimator.map(own -> Linear.inUnits(own, inverses(sizes.states), inverses(readings)));
  }

  LinearController controller() {
    int order = seen.order();
    int count = integrated.rows();
    // A measured state replaces its prediction outright.
    Matrix listen =
        Linear.above(
            estimator.orElse(Dense.identity(n)), Matrix.zeros(order - n + count, readings.length));
    Matrix expected = Linear.beside(seen.c(), Matrix.zeros(readings.length, count));
    Matrix keep = Linear.sum(Dense.identity(order + count), -1, Linear.product(listen, expected));
    StateSpace integrator = integrator();
    Matrix ahead =
        Linear.sum(
            Linear.blockDiagonal(seen.a(), integrator.a()),
            -1,
            Linear.product(Linear.above(seen.b(), Matrix.zeros(count, gain.rows())), gain));
    Matrix summed = Linear.above(Matrix.zeros(order, readings.length), integrator.b());
    Matrix minus = Linear.scaled(-1, gain);
    StateSpace whole =
        new StateSpace(
            Linear.product(ahead, keep),
            Linear.sum(Linear.product(ahead, listen), 1, summed),
            Linear.product(minus, keep),
            Linear.product(minus, listen));
    StateSpace needed = withoutIdleStates(whole);
    StateSpace own =
        needed.inUnits(
            Dense.tabulate(needed.order(), i -> 1), inverses(readings), inverses(sizes.inputs));
    return new LinearController(plant, own, period, point.rest.reading(), point.rest.input());
  }

  /** Drops the states that nothing reads, such as the prediction of a measured state. */
  private static StateSpace withoutIdleStates(StateSpace system) {
    Matrix readers = Linear.above(system.a(), system.c()).transpose();
    int[] read =
        IntStream.range(0, system.order()).filter(i -> Linear.norm(readers.row(i)) > 0).toArray();
    Matrix pick = Dense.rows(Dense.identity(system.order()), read);
    return new StateSpace(
        Linear.product(pick, system.a(), pick.transpose()),
        Linear.product(pick, system.b()),
        Linear.product(system.c(), pick.transpose()),
        system.d());
  }

  /** Returns the law of one run, in which the extended Kalman filter stands in for L. */
  ControlLaw extendedLaw() {
    double[] x0 = point.rest.state();
    double[] u0 = point.rest.input();
    double[] y0 = point.rest.reading();
    StateEstimator filter = StateEstimator.of(plant, x0, u0);
    double[] state = new double[gain.columns()];
    return (t, y) -> {
      double[] x = filter.observe(y);
      for (int i = 0; i < n; i++) {
        state[i] = (x[i] - x0[i]) / sizes.states[i];
      }
      double[] change = Dense.times(Linear.scaled(-1, gain), state);
      double[] own = Arrays.copyOf(state, seen.order());
      double[] errors = Dense.tabulate(y.length, i -> (y[i] - y0[i]) / readings[i]);
      double[] next =
          Linear.join(
              Linear.sum(Dense.times(seen.a(), own), 1, Dense.times(seen.b(), change)),
              Linear.sum(
                  Arrays.copyOfRange(state, own.length, state.length),
                  period,
                  Dense.times(integrated, errors)));
      System.arraycopy(next, 0, state, 0, state.length);
      double[] u = Dense.tabulate(u0.length, j -> u0[j] + change[j] * sizes.inputs[j]);
      filter.apply(u, period);
      return u;
    };
  }
}
