package org.clmd.core.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/**
 * A linear plant with dead times, as a controller of a given period sees it.
 *
 * <p>With a period T and a dead time of (d + f) T, the commands of d and d + 1 periods ago share
 * each step, and the reading comes just before the step (Åström and Wittenmark, Computer-Controlled
 * Systems, on sampling a system with time delay).
 */
final class DelayedPlant {
  /** The most periods of dead time that each get a state. Eigenvalues cost the cube. */
  static final int MAX_QUEUE = 100;

  /** A Padé approximant of this order, plus ω τ, has the phase of a dead time τ up to ω. */
  private static final int LEAST_PADE = 10;

  private static final int MAX_PADE = 80;

  private final double period;

  /** Each input's dead time, or with a period its whole periods. */
  private final double[] waits;

  /** Fed by the inputs after those waits, and with a period also by those of one period before. */
  private final StateSpace core;

  /** Takes a period of 0 for a continuous controller. */
  DelayedPlant(StateSpace plant, double[] delays, double period) {
    this.period = period;
    if (period == 0) {
      waits = delays.clone();
      core = plant;
      return;
    }
    int m = delays.length;
    waits = Arrays.stream(delays).map(delay -> Math.floor(delay / period + 1e-9)).toArray();
    Matrix newer = Matrix.zeros(plant.order(), 0);
    for (int j = 0; j < m; j++) {
      double acting = Math.min(period, (waits[j] + 1) * period - delays[j]);
      newer =
          Linear.beside(
              newer, Transition.input(plant.a(), Dense.columns(plant.b(), j, j + 1), acting));
    }
    Matrix older = Linear.sum(Transition.input(plant.a(), plant.b(), period), -1, newer);
    core =
        new StateSpace(
            Transition.state(plant.a(), period),
            Linear.beside(newer, older),
            plant.c(),
            Linear.beside(Matrix.zeros(plant.d().rows(), m), plant.d()));
  }

  /** Returns the point at which transfer functions give the response at ω. */
  Complex point(double frequency) {
    return period == 0
        ? new Complex(0, frequency)
        : new Complex(Math.cos(frequency * period), Math.sin(frequency * period));
  }

  /** Returns the exact response at ω in real form, unless that is a pole. */
  Optional<Matrix> response(double frequency) {
    int m = waits.length;
    Matrix lags =
        Dense.tabulate(
            core.b().columns(),
            1,
            (i, j) ->
                -frequency * (period == 0 ? waits[i] : period * (waits[i % m] + (i < m ? 0 : 1))));
    Matrix delay =
        StateSpace.complex(
            Dense.tabulate(lags.rows(), m, (i, j) -> i % m == j ? Math.cos(lags.get(i, 0)) : 0),
            Dense.tabulate(lags.rows(), m, (i, j) -> i % m == j ? Math.sin(lags.get(i, 0)) : 0));
    return core.response(point(frequency)).map(response -> Linear.product(response, delay));
  }

  /**
   * Returns a system whose first states are the plant's, followed by each input's past, newest
   * first. It is exact for a period that divides each dead time at most {@link #MAX_QUEUE} times,
   * and otherwise holds up to the given frequency.
   */
  StateSpace finite(double frequency) {
    int m = waits.length;
    StateSpace lines =
        IntStream.range(0, m)
            .mapToObj(j -> period == 0 ? pade(waits[j], frequency) : queue(waits[j], frequency))
            .reduce(StateSpace.gain(Matrix.zeros(0, 0)), StateSpace::beside);
    Matrix order = Dense.tabulate(2 * m, 2 * m, (i, k) -> k == 2 * (i % m) + i / m ? 1 : 0);
    return core.after(period == 0 ? lines : StateSpace.gain(order).after(lines));
  }

  /** Gives an input as it was so many periods ago, and one more. */
  private StateSpace queue(double periods, double frequency) {
    if (periods > MAX_QUEUE) {
      // Holding the approximant's input adds half a period.
      StateSpace smooth = pade((periods - 0.5) * period, frequency);
      return queue(0, frequency)
          .after(
              new StateSpace(
                  Transition.state(smooth.a(), period),
                  Transition.input(smooth.a(), smooth.b(), period),
                  smooth.c(),
                  smooth.d()));
    }
    int wait = (int) periods;
    return new StateSpace(
        Dense.tabulate(wait + 1, wait + 1, (i, j) -> i == j + 1 ? 1 : 0),
        Dense.tabulate(wait + 1, 1, (i, j) -> i == 0 ? 1 : 0),
        Dense.tabulate(2, wait + 1, (i, j) -> j == wait - 1 + i ? 1 : 0),
        Dense.column(wait == 0 ? 1 : 0, 0));
  }

  /** Returns a Padé approximant in Legendre's coordinates, which stay well scaled at any order. */
  private static StateSpace pade(double delay, double frequency) {
    if (delay == 0) {
      return StateSpace.gain(Dense.identity(1));
    }
    int order = (int) Math.min(MAX_PADE, LEAST_PADE + frequency * delay);
    return new StateSpace(
        Dense.tabulate(
            order, order, (i, j) -> (2 * i + 1) * (i < j || (i - j) % 2 == 0 ? -1 : 1) / delay),
        Dense.tabulate(order, 1, (i, j) -> (2 * i + 1) * (i % 2 == 0 ? 1 : -1) / delay),
        Dense.tabulate(1, order, (i, j) -> 1),
        Matrix.zeros(1, 1));
  }
}
