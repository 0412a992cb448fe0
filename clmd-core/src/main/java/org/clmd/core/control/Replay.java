package org.clmd.core.control;

import java.util.stream.IntStream;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/** A plant under the input of one run with no gaps, to be started at any of its samples. */
final class Replay {
  private static final double TOLERANCE = 1e-7;

  /** Hidden modes near the sampling rate make each digit dear, and no such model has five. */
  private static final double HIDDEN_TOLERANCE = 1e-6;

  /** A state this many half ranges away from where it began has diverged, and gets no score. */
  private static final double BOUND = 100;

  final Sizes sizes;
  final Plant plant;
  final Trajectory run;
  final int outputs;
  private final ClosedLoop loop;
  private final Integration settings;

  Replay(Sizes sizes, Trajectory run, boolean hold) {
    this.sizes = sizes;
    this.run = run;
    plant = sizes.plant;
    outputs = plant.outputs().size();
    loop = plant.closeLoop(ControlLaw.recorded(run, hold));
    settings = sizes.integration(plant.hidesStates() ? HIDDEN_TOLERANCE : TOLERANCE, BOUND);
  }

  /** Runs from the state x at sample {@code first}, up to and including sample {@code last}. */
  Prediction predict(double[] x, int first, int last) {
    return loop.predict(x, Dense.tabulate(last - first + 1, k -> run.time(first + k)), settings);
  }

  /** Returns the outputs at sample k, with NaN for those not measured. */
  double[] measurement(int k) {
    return Dense.tabulate(outputs, i -> run.measured(k, i) ? run.state(k, i) : Double.NaN);
  }

  boolean anyMeasured(int k) {
    return IntStream.range(0, outputs).anyMatch(i -> run.measured(k, i));
  }

  boolean allMeasured(int k) {
    return IntStream.range(0, outputs).allMatch(i -> run.measured(k, i));
  }

  /** Returns the first sample at which every delayed input is one that was recorded. */
  int firstWithHistory() {
    double longest = sizes.longestDelay();
    int k = 0;
    while (k < run.size() - 1 && run.time(k) - run.time(0) < longest * (1 - 1e-6)) {
      k++;
    }
    return k;
  }

  /**
   * Takes a filter that has seen sample {@code first} through sample {@code last}.
   *
   * @throws NumericalException if its estimate diverges
   */
  void follow(KalmanFilter filter, int first, int last) {
    for (int k = first; k < last; k++) {
      Prediction step = predict(filter.state(), k, k + 1);
      if (step.reason().isPresent()) {
        throw new NumericalException(step.reason().get());
      }
      filter.advance(
          step.state(0), step.state(1), step.arrivingInput(0), step.time(1) - step.time(0));
      filter.correct(step.state(1), step.arrivingInput(1), measurement(k + 1));
    }
  }
}
