package org.clmd.core.internal;

import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.judge.Folds;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.model.Plant;

/** Seeded logs of known plants under held inputs, for the tests of the estimator's stages. */
public final class Logs {
  public static final double STEP = 0.1;
  public static final LinearAlgebraBackend BACKEND = Plugins.backend("java");

  /** Its poles are -0.25 ± i √1.9375, and its steady gain to x1 is 0.5. */
  public static final Plant.Equations OSCILLATOR =
      (x, u, d) -> {
        d[0] = x[1];
        d[1] = -2 * x[0] - 0.5 * x[1] + u[0];
      };

  /** The input, given the sample and the state. */
  @FunctionalInterface
  public interface Input {
    double at(int k, double[] x);
  }

  private Logs() {}

  /** Returns random levels that each last this many samples. */
  public static Input steps(long seed, int length) {
    double[] levels = new Random(seed).doubles(20_000, -2, 2).toArray();
    return (k, x) -> levels[k / length];
  }

  /**
   * Records from rest by the classical Runge–Kutta method. The input acts so many tenths of a step
   * late.
   */
  public static Trajectory record(
      Plant.Equations plant, int n, Input input, int samples, int late) {
    double[][] states = new double[samples][];
    double[][] inputs = new double[samples][];
    double[] x = new double[n];
    for (int k = 0; k < samples; k++) {
      states[k] = x;
      inputs[k] = new double[] {input.at(k, x)};
      for (int tenth = 0; tenth < 10; tenth++) {
        x =
            advance(
                plant, x, inputs[Math.max(0, Math.floorDiv(10 * k + tenth - late, 10))], STEP / 10);
      }
    }
    return Trajectory.of(Dense.tabulate(samples, k -> k * STEP), states, inputs);
  }

  private static double[] advance(Plant.Equations plant, double[] x, double[] u, double h) {
    double[][] rates = new double[4][x.length];
    plant.field(x, u, rates[0]);
    for (int s = 1; s < 4; s++) {
      double[] last = rates[s - 1];
      double share = s == 3 ? h : h / 2;
      plant.field(Dense.tabulate(x.length, i -> x[i] + share * last[i]), u, rates[s]);
    }
    return Dense.tabulate(
        x.length,
        i -> x[i] + h / 6 * (rates[0][i] + 2 * rates[1][i] + 2 * rates[2][i] + rates[3][i]));
  }

  /** Returns the first states of a run, under white noise. */
  public static Trajectories seen(Trajectory run, int outputs, double noise, long seed) {
    Random random = new Random(seed);
    return Trajectories.of(
            run.withStates(
                Dense.tabulate(
                    run.size(),
                    outputs,
                    (k, i) -> run.state(k, i) + noise * random.nextGaussian())))
        .withHold();
  }

  /** Returns a frame in the data's own units, whose window is 1. */
  public static Frame frame(Trajectories data) {
    Signals signals = data.signals();
    int n = signals.stateCount();
    return Frame.of(
        signals,
        Scaling.identity(n),
        Scaling.identity(signals.inputCount()),
        Angles.none(n),
        1,
        Plugins.quadrature("lagrange"));
  }

  public static Log log(Trajectories data) {
    Frame frame = frame(data);
    return new Log(
        data.list(),
        frame,
        new Folds(data.list(), data.list(), frame),
        STEP,
        BACKEND,
        Execution.serial());
  }

  /** Returns a linear estimate with the weights of 1, the states and the input in each rate. */
  public static Estimate linear(Frame frame, double... weights) {
    int n = frame.signals().stateCount();
    Equation rate = Equation.linear(IntStream.range(0, n).toArray(), new int[] {0});
    return new Estimate(
        Structure.measured(frame, Collections.nCopies(n, rate)),
        weights,
        Dense.tabulate(weights.length, j -> 1e-4),
        new NoiseLevels(Dense.tabulate(n, i -> 1e-3), Dense.tabulate(n, i -> 1e-3)));
  }
}
