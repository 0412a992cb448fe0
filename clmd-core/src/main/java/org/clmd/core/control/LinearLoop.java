package org.clmd.core.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/** A plant and its controller, linearised, with the loop's period and dead times. */
final class LinearLoop {
  /** A sampled mode that shrinks this much in one period is gone at once, and has no rate. */
  private static final double DEADBEAT = 1e-6;

  final StateSpace plant;
  final double period;
  final double longestDelay;
  private final double[] delays;
  private final DelayedPlant delayed;
  private final StateSpace controller;

  LinearLoop(StateSpace plant, double[] delays, StateSpace controller, double period) {
    this.plant = plant;
    this.delays = delays;
    this.controller = controller;
    this.period = period;
    longestDelay = Arrays.stream(delays).max().orElse(0);
    delayed = new DelayedPlant(plant, delays, period);
  }

  /** Returns the same controller on another plant. */
  LinearLoop on(StateSpace other) {
    return new LinearLoop(other, delays, controller, period);
  }

  /** Returns a matrix's eigenvalues, largest real part first. */
  static List<Complex> eigenvalues(Matrix a) {
    return a.rows() == 0
        ? List.of()
        : slowestFirst(Plugins.backend("java").eigen(a, Execution.serial()).values().stream());
  }

  private static List<Complex> slowestFirst(Stream<Complex> values) {
    return values.sorted(Comparator.comparingDouble(value -> -value.re())).toList();
  }

  static double fastest(List<Complex> values) {
    return values.stream().mapToDouble(Complex::abs).max().orElse(0);
  }

  /**
   * Returns the closed loop's rates: ln(μ) / T for each pole μ of a sampled loop. Dead time adds
   * endlessly many, of which the slowest are kept.
   */
  List<Complex> eigenvalues() {
    double frequency = 0;
    if (longestDelay > 0) {
      List<Complex> prompt =
          new LinearLoop(plant, new double[delays.length], controller, period).eigenvalues();
      frequency = Math.max(fastest(prompt), fastest(eigenvalues(plant.a())));
    }
    List<Complex> all = rates(controller.after(delayed.finite(frequency)).closed());
    int count =
        Math.min(all.size(), plant.order() + controller.order() + (longestDelay > 0 ? 1 : 0));
    boolean splitsAPair = count < all.size() && all.get(count).im() < 0;
    return all.subList(0, splitsAPair ? count + 1 : count);
  }

  /** Returns the poles of the plant and of the controller, as rates. */
  List<Complex> openLoopRates() {
    return Stream.concat(eigenvalues(plant.a()).stream(), rates(controller.a()).stream()).toList();
  }

  private List<Complex> rates(Matrix a) {
    List<Complex> poles = eigenvalues(a);
    if (period == 0) {
      return poles;
    }
    double slowest = Math.max(DEADBEAT, fastest(poles));
    // Rounding scatters the k poles that queues have at zero on a ring of radius ε^(1/k).
    double ring = Math.min(0.5, 2 * Math.pow(Math.ulp(1.0), 0.5 / (1 + longestDelay / period)));
    double least = Math.min(slowest, Math.max(DEADBEAT, ring));
    List<Complex> rates =
        slowestFirst(
            poles.stream()
                .filter(pole -> pole.abs() >= least)
                .map(
                    pole ->
                        new Complex(
                            Math.log(pole.abs()) / period,
                            Math.atan2(pole.im() + 0.0, pole.re()) / period)));
    return rates.isEmpty() && !poles.isEmpty()
        ? List.of(new Complex(Math.log(DEADBEAT) / period, 0))
        : rates;
  }

  /**
   * Returns L(ω) of the loop cut at one input while the others stay closed, with the sign for which
   * −1 is the critical point. There is none at a pole.
   */
  Optional<Complex> gain(int input, double frequency) {
    int m = delays.length;
    Matrix unit = Dense.tabulate(2 * m, 1, (i, j) -> i == input ? 1 : 0);
    return delayed
        .response(frequency)
        .flatMap(p -> controller.response(delayed.point(frequency)).map(k -> Linear.product(k, p)))
        .flatMap(
            round -> {
              // What returns to the cut is not fed on.
              Matrix others =
                  Dense.tabulate(
                      2 * m,
                      2 * m,
                      (i, j) -> (i == j ? 1 : 0) - (i % m == input ? 0 : round.get(i, j)));
              return Linear.solve(others, unit).map(u -> Linear.product(round, u));
            })
        .map(back -> new Complex(-back.get(input, 0), -back.get(m + input, 0)));
  }
}
