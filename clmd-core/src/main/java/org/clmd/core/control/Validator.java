package org.clmd.core.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * Compares a plant's run under the recorded input with the recorded states.
 *
 * <p>A run starts from the state that best explains the first samples, and sees no later
 * measurement. For a second-order model only the positions are read and scored, so give data that
 * were not smoothed.
 */
public final class Validator {
  private static final int MAX_ORIGINS = 1000;

  /** A state this many half ranges away from where it began has diverged, and gets no score. */
  private static final Integration INTEGRATION = Integration.defaults().tolerance(1e-7).bound(100);

  private final Plant plant;
  private final int skip;
  private final int horizon;

  private Validator(Plant plant, int skip, int horizon) {
    this.plant = plant;
    this.skip = skip;
    this.horizon = horizon;
  }

  /** Returns a validator that makes one free run for each trajectory. */
  public static Validator of(Plant plant) {
    return new Validator(plant, -1, 0);
  }

  /**
   * Returns a copy that estimates the state from the first {@code samples} of each run, and leaves
   * them out of the score. The default is 0, which starts at the first sample; for a second-order
   * model it is a twentieth of the run, from 4 to 50 samples.
   *
   * @throws InvalidInputException if the count is negative, or under 2 for a second-order model
   */
  public Validator skip(int samples) {
    int least = plant.signals().secondOrder() ? 2 : 0;
    if (samples < least) {
      throw new InvalidInputException(
          "skip must be at least "
              + least
              + (least > 0 ? " to estimate a velocity" : "")
              + ", not "
              + samples);
    }
    return new Validator(plant, samples, horizon);
  }

  /**
   * Returns a copy that scores predictions this many steps ahead in place of a free run. They start
   * from up to 1000 evenly spread samples of each run, each with a state estimated as {@link #skip}
   * says.
   *
   * @throws InvalidInputException unless the count is positive
   */
  public Validator horizon(int steps) {
    Checks.positive("horizon", steps);
    return new Validator(plant, skip, steps);
  }

  /**
   * Runs the comparison. Inputs are held if the data or the plant say so.
   *
   * @throws InvalidInputException if the data have other sizes than the plant, or no sample to
   *     score
   */
  public Validation validate(Trajectories data) {
    Signals signals = plant.signals();
    int measured = signals.secondOrder() ? signals.stateCount() / 2 : signals.stateCount();
    int given = data.signals().stateCount();
    if ((given != measured && given != signals.stateCount())
        || data.signals().inputCount() != signals.inputCount()) {
      throw new InvalidInputException(
          "the model has "
              + signals
              + " but the data have "
              + data.signals()
              + "; give data of the same signals");
    }
    boolean hold = signals.hold() || data.signals().hold();
    List<Trajectory> runs =
        data.list().stream()
            .flatMap(run -> Gaps.split(run).stream())
            .filter(run -> run.size() >= Math.max(1, skipped(run)) + Math.max(1, horizon))
            .toList();
    if (runs.isEmpty()) {
      throw new InvalidInputException(
          "no trajectory is long enough to score; lower skip or horizon");
    }
    return new Validation(
        signals.states().subList(0, measured),
        Execution.parallel().map(runs, run -> compare(run, measured, hold)),
        plant.coverage());
  }

  private int skipped(Trajectory run) {
    return skip >= 0
        ? skip
        : plant.signals().secondOrder() ? Math.max(4, Math.min(50, run.size() / 20)) : 0;
  }

  private Validation.Run compare(Trajectory run, int measured, boolean hold) {
    int known = Math.max(1, skipped(run));
    List<Integer> samples = new ArrayList<>();
    List<double[]> states = new ArrayList<>();
    int length = horizon == 0 ? run.size() : known + horizon;
    int stride = (run.size() - length) / MAX_ORIGINS + 1;
    Optional<String> failure = Optional.empty();
    for (int first = 0; first + length <= run.size() && failure.isEmpty(); first += stride) {
      Trajectory part = run.slice(first, first + length);
      ClosedLoop loop = plant.closeLoop(ControlLaw.recorded(part, hold));
      Prediction path =
          loop.predict(
              InitialState.estimate(loop, part, known, measured, INTEGRATION),
              part.times(),
              INTEGRATION);
      for (int k = horizon == 0 ? skipped(run) : length - 1; k < path.size(); k++) {
        samples.add(first + k);
        states.add(path.state(k));
      }
      failure = path.reason().map(reason -> "on trajectory " + run.name() + ", " + reason);
    }
    return new Validation.Run(run, samples, states, measured, failure);
  }
}
