package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.signal.Velocities;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Prediction;

/** Finds the state from which a loop best reproduces the first samples of a run. */
final class InitialState {
  private static final int MAX_EVALUATIONS = 40;
  private static final double NUDGE = 1e-4;

  /** The error, in typical sizes, that stands for a sample which the run did not reach. */
  private static final double MISSED = 1e3;

  private InitialState() {}

  static double[] estimate(
      ClosedLoop loop, Trajectory run, int known, int measured, Integration settings) {
    if (known == 1) {
      return run.state(0);
    }
    double[] scales = loop.plant().coverage().scales();
    Trajectory head =
        Trajectory.of(
            run.name(),
            Arrays.copyOf(run.times(), known),
            Dense.tabulate(known, measured, run::state),
            Matrix.zeros(known, 0));
    double[] guess = (measured == scales.length ? head : Velocities.append(head)).state(0);
    UnaryOperator<double[]> state =
        shift -> Dense.tabulate(guess.length, i -> guess[i] + shift[i] * scales[i]);
    UnaryOperator<double[]> errors =
        shift -> {
          Prediction path = loop.predict(state.apply(shift), head.times(), settings);
          return Dense.tabulate(
                  known,
                  measured,
                  (k, i) ->
                      k < path.size() ? (path.state(k)[i] - head.state(k, i)) / scales[i] : MISSED)
              .data();
        };
    try {
      var problem =
          new LeastSquaresBuilder()
              .start(new double[guess.length])
              .target(new double[known * measured])
              .model(errors::apply, shift -> slopes(errors, shift))
              .maxEvaluations(MAX_EVALUATIONS + 1)
              .maxIterations(MAX_EVALUATIONS)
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
      // A loop too rough to optimise through still has the measurements' own estimate.
      return guess;
    }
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
