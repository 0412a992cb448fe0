package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.signal.Velocities;
import org.clmd.core.model.Prediction;

/** Finds the state from which a plant best reproduces a few samples of a run. */
final class InitialState {
  private static final int MAX_EVALUATIONS = 40;
  private static final double NUDGE = 1e-4;

  /** The error, in typical sizes, that stands for a sample which the run did not reach. */
  private static final double MISSED = 1e3;

  /** One path is fitted to this many samples, or to two for each state; disturbances spoil more. */
  private static final int HEAD = 50;

  /** The least error assumed in that fit, in typical sizes. It only has to find the right basin. */
  private static final double ROUGH = 1e-3;

  private final Replay replay;
  private final int first;
  private final int last;
  private final double[] units;

  private InitialState(Replay replay, int first, int last) {
    this.replay = replay;
    this.first = first;
    this.last = last;
    units = replay.sizes.outputs();
  }

  /** Returns the state at sample {@code first} of a plant whose outputs are states. */
  static double[] measured(Replay replay, int first, int last) {
    if (first == last) {
      return replay.run.state(first);
    }
    InitialState fit = new InitialState(replay, first, last);
    return fit.solve(fit.guess(), Linear.diagonal(replay.sizes.states), 0);
  }

  /**
   * Returns a filter that has seen the samples from {@code first} to {@code last}. The samples may
   * be fewer than the states; what they leave open is settled by where the model's data lie.
   *
   * <p>An extended filter that knows nothing would linearise at wrong states. So it first runs
   * about the one path that best fits the first samples.
   */
  static KalmanFilter filtered(Replay replay, int first, int last) {
    KalmanFilter filter = new KalmanFilter(replay.sizes);
    int head = Math.min(last, first + Math.max(HEAD, 2 * replay.sizes.states.length));
    Prediction path =
        replay.predict(new InitialState(replay, first, head).likeliest(filter), first, head);
    if (!replay.plant.hidesStates()) {
      // An angle may be any number of turns from the data's mean.
      filter.moveTo(path.state(0));
    }
    for (int k = 0; k < path.size(); k++) {
      if (k > 0) {
        double step = path.time(k) - path.time(k - 1);
        filter.advance(path.state(k - 1), path.state(k), path.arrivingInput(k - 1), step);
      }
      filter.correct(path.state(k), path.arrivingInput(k), replay.measurement(first + k));
    }
    replay.follow(filter, first + path.size() - 1, last);
    return filter;
  }

  private double[] likeliest(KalmanFilter prior) {
    if (!replay.plant.hidesStates()) {
      return measured(replay, first, last);
    }
    double noise =
        IntStream.range(0, units.length)
            .mapToDouble(i -> Math.sqrt(prior.sensors.get(i, i)) / units[i])
            .reduce(ROUGH, Math::max);
    Matrix root =
        Plugins.backend("java")
            .cholesky(prior.covariance(), Execution.serial())
            .orElseThrow(
                () -> new NumericalException("the model's recorded states have no spread"));
    return solve(prior.state(), root, noise);
  }

  /** Returns the first sample with its velocities, estimated from positions that do not wrap. */
  private double[] guess() {
    Trajectory run = replay.run;
    if (replay.outputs == replay.sizes.states.length) {
      return run.state(first);
    }
    double[] turns = replay.sizes.turns();
    Matrix positions =
        Dense.tabulate(last - first + 1, replay.outputs, (k, i) -> run.state(first + k, i));
    for (int k = 1; k < positions.rows(); k++) {
      for (int i = 0; i < positions.columns(); i++) {
        double jump = positions.get(k, i) - positions.get(k - 1, i);
        positions.set(k, i, positions.get(k, i) - (jump - Sizes.wrap(jump, turns[i])));
      }
    }
    double[] times = Dense.tabulate(positions.rows(), k -> run.time(first + k));
    return Velocities.append(
            Trajectory.of(run.name(), times, positions, Matrix.zeros(times.length, 0)))
        .state(0);
  }

  /** Minimises Σ (error / typical size)² + (pull · |s|)² over the states centre + axes · s. */
  private double[] solve(double[] centre, Matrix axes, double pull) {
    UnaryOperator<double[]> state = shift -> Linear.sum(centre, 1, Dense.times(axes, shift));
    UnaryOperator<double[]> errors =
        shift ->
            Linear.join(
                errors(state.apply(shift)), Arrays.stream(shift).map(s -> pull * s).toArray());
    try {
      var problem =
          new LeastSquaresBuilder()
              .start(new double[centre.length])
              .target(new double[(last - first + 1) * replay.outputs + centre.length])
              .model(errors::apply, shift -> slopes(errors, shift))
              .lazyEvaluation(true)
              .maxEvaluations(MAX_EVALUATIONS + 1)
              .maxIterations(MAX_EVALUATIONS)
              .checker((iteration, before, now) -> iteration >= MAX_EVALUATIONS / 2)
              .build();
      return state.apply(
          new LevenbergMarquardtOptimizer()
              .withInitialStepBoundFactor(1)
              .withCostRelativeTolerance(1e-4)
              .withParameterRelativeTolerance(1e-4)
              .optimize(problem)
              .getPoint()
              .toArray());
    } catch (MathIllegalStateException e) {
      // A loop too rough to optimise through still has the first guess.
      return centre;
    }
  }

  private double[] errors(double[] x) {
    Prediction path = replay.predict(x, first, last);
    double[] turns = replay.sizes.turns();
    Matrix errors = Matrix.zeros(last - first + 1, replay.outputs);
    for (int k = 0; k < errors.rows(); k++) {
      double[] y = k < path.size() ? path.reading(k) : new double[0];
      for (int i = 0; i < replay.outputs; i++) {
        if (replay.run.measured(first + k, i)) {
          errors.set(
              k,
              i,
              i < y.length
                  ? Sizes.wrap(y[i] - replay.run.state(first + k, i), turns[i]) / units[i]
                  : MISSED);
        }
      }
    }
    return errors.data();
  }

  private static double[][] slopes(UnaryOperator<double[]> errors, double[] shift) {
    double[] here = errors.apply(shift);
    List<double[]> nudged =
        IntStream.range(0, shift.length)
            .mapToObj(
                j ->
                    errors.apply(
                        Dense.tabulate(shift.length, i -> shift[i] + (i == j ? NUDGE : 0))))
            .toList();
    return Dense.tabulate(here.length, shift.length, (k, j) -> (nudged.get(j)[k] - here[k]) / NUDGE)
        .toArray();
  }
}
