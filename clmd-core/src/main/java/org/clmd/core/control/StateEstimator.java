package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.NoiseModel;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * An extended Kalman filter: it follows a plant's state from its sampled {@link Plant#outputs},
 * with the plant's own {@link Plant#noise} and dead times. In each period, {@link #observe} the
 * outputs and then {@link #apply} the new input.
 *
 * <p>It changes as it runs, so use it from one thread.
 *
 * @since 1.1.0
 */
public final class StateEstimator {
  private static final Integration INTEGRATION = Integration.defaults().tolerance(1e-8);

  /** Samples that outlast the slowest mode which a log can have shown, and cost seconds at most. */
  private static final int LONG_MEMORY = 10_000;

  /** Samples that give a velocity, before a model's own error builds up. */
  private static final int SHORT_MEMORY = 20;

  private final Plant plant;
  private final KalmanFilter filter;
  private final double longestDelay;

  /** The commands that are still under way, and when each was given, with the present as 0. */
  private final List<double[]> commands = new ArrayList<>();

  private final List<Double> times = new ArrayList<>();
  private double[] arrived;

  private StateEstimator(Sizes sizes, KalmanFilter filter) {
    this.filter = filter;
    plant = sizes.plant;
    longestDelay = sizes.longestDelay();
    arrived = sizes.meanInput();
  }

  /**
   * Starts from the mean and covariance of the states in the plant's data, under their mean input.
   * A plant that states no noise is given a thousandth of each typical size.
   */
  public static StateEstimator of(Plant plant) {
    Sizes sizes = new Sizes(plant);
    return new StateEstimator(sizes, new KalmanFilter(sizes));
  }

  /**
   * Starts at a given state under a steady input, as unsure as {@link #of(Plant)}.
   *
   * @throws InvalidInputException if a size is wrong
   */
  public static StateEstimator of(Plant plant, double[] x, double[] u) {
    Checks.state(plant.signals(), x);
    Checks.input(plant.signals(), u);
    StateEstimator estimator = of(plant);
    estimator.filter.moveTo(x);
    estimator.arrived = u.clone();
    estimator.commands.add(u.clone());
    estimator.times.add(-estimator.longestDelay - 1);
    return estimator;
  }

  /**
   * Returns an estimator that has followed a log to the last sample of its last run.
   *
   * @throws InvalidInputException if the log has other signals than the plant
   * @throws NumericalException if the estimate diverges
   */
  public static StateEstimator after(Plant plant, Trajectories log) {
    Validator.requireSignals(plant, log.signals());
    Trajectory whole = log.get(log.size() - 1);
    int last = whole.size() - 1;
    if (Gaps.after(whole, last - 1)) {
      throw new InvalidInputException(
          "the log's last sample stands alone after a gap; end it before " + whole.place(last));
    }
    List<Trajectory> parts = Gaps.split(whole);
    Trajectory run = parts.get(parts.size() - 1);
    int end = run.size() - 1;
    Sizes sizes = new Sizes(plant);
    Replay replay = new Replay(sizes, run, plant.signals().hold() || log.signals().hold());
    StateEstimator estimator =
        new StateEstimator(
            sizes, InitialState.filtered(replay, Math.max(0, end - memory(plant)), end));
    estimator.arrived = replay.predict(estimator.state(), end, end).arrivingInput(0);
    for (int k = 0; k < end; k++) {
      if (run.time(k + 1) >= run.time(end) - estimator.longestDelay) {
        estimator.commands.add(run.input(k));
        estimator.times.add(run.time(k) - run.time(end));
      }
    }
    return estimator;
  }

  /** Returns how many samples before a log's last are worth reading. */
  private static int memory(Plant plant) {
    if (plant.hidesStates() || plant.noise().isPresent()) {
      return LONG_MEMORY;
    }
    // With no noise to weigh them by, a measured state is taken as it stands.
    return plant.outputs().size() == plant.signals().stateCount() ? 0 : SHORT_MEMORY;
  }

  /**
   * Takes in the outputs, read just before the next input is applied, and returns the new state.
   *
   * @param y the p outputs; NaN stands for one that was not measured this time
   * @throws InvalidInputException if their number is wrong or one is infinite
   */
  public double[] observe(double... y) {
    if (y.length != plant.outputs().size() || Arrays.stream(y).anyMatch(Double::isInfinite)) {
      Checks.values("the measurement", plant.outputs(), y);
    }
    filter.correct(filter.state(), arrived, y);
    return state();
  }

  /**
   * Moves ahead in time while the input u is commanded, which acts after its dead time.
   *
   * @throws NumericalException if the estimate diverges, which leaves it as it was
   */
  public void apply(double[] u, double duration) {
    Checks.input(plant.signals(), u);
    Checks.positive("the duration", duration);
    int past = times.size();
    ControlLaw record =
        ControlLaw.recorded(
            Dense.tabulate(past + 2, k -> k < past ? times.get(k) : 2 * (k - past) * duration),
            Dense.tabulate(past + 2, u.length, (k, j) -> k < past ? commands.get(k)[j] : u[j])
                .toArray(),
            true);
    // The middle time reads the input that arrives last, before the next command can.
    double[] marks = {0, duration * (1 - 1e-4), duration};
    Prediction step = plant.closeLoop(record).predict(state(), marks, INTEGRATION);
    if (step.reason().isPresent()) {
      throw new NumericalException("the state estimate is lost: " + step.reason().get());
    }
    filter.advance(step.state(0), step.state(2), step.arrivingInput(0), duration);
    arrived = step.arrivingInput(1);
    commands.add(u.clone());
    times.add(0.0);
    times.replaceAll(t -> t - duration);
    while (times.size() > 1 && times.get(1) < -longestDelay) {
      times.remove(0);
      commands.remove(0);
    }
  }

  /** Returns the estimate of the state. */
  public double[] state() {
    return filter.state();
  }

  /** Returns its covariance, n × n. */
  public double[][] covariance() {
    return filter.covariance().toArray();
  }

  /** Returns the noise that the filter assumes: the plant's, with a floor under each variance. */
  public NoiseModel noise() {
    return new NoiseModel(filter.process.toArray(), filter.sensors.toArray());
  }
}
