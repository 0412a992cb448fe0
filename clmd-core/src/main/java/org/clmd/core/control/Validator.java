package org.clmd.core.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.model.Plant;

/**
 * Compares a plant's run under the recorded input with the recorded outputs.
 *
 * <p>A run starts from the state that best explains the first samples, and sees no later
 * measurement. For a second-order model only the positions are read and scored, so give data that
 * were not smoothed. Cells that were not measured are not scored, and an angle whose record wraps
 * is scored modulo a turn. Before a record starts, a delayed input has its first value.
 */
public final class Validator {
  private static final int MAX_ORIGINS = 1000;

  private final Plant plant;
  private final int skip;
  private final int horizon;
  private final Execution execution;

  private Validator(Plant plant, int skip, int horizon, Execution execution) {
    this.plant = plant;
    this.skip = skip;
    this.horizon = horizon;
    this.execution = execution;
  }

  /** Returns a validator that makes one free run for each trajectory. */
  public static Validator of(Plant plant) {
    return new Validator(plant, -1, 0, FittedModel.executionOf(plant));
  }

  /**
   * Returns a copy that works on this many threads. The default is the model's own setting.
   *
   * @since 1.1.0
   */
  public Validator threads(int count) {
    return new Validator(plant, skip, horizon, execution.withThreads(count));
  }

  /**
   * Returns a copy that estimates the state from the first {@code samples} of each run, and leaves
   * them out of the score. The default is 0, which starts at the first sample; for a second-order
   * model it is a twentieth of the run, from 4 to 50 samples. For hidden states it is also at least
   * twice the states for each output, plus the dead time, up to half of the run.
   *
   * @throws InvalidInputException if the count is negative, or under 2 for a second-order model
   */
  public Validator skip(int samples) {
    int least = !plant.hidesStates() && !measuresItsState() ? 2 : 0;
    if (samples < least) {
      throw new InvalidInputException(
          "skip must be at least "
              + least
              + (least > 0 ? " to estimate a velocity" : "")
              + ", not "
              + samples);
    }
    return new Validator(plant, samples, horizon, execution);
  }

  /**
   * Returns a copy that scores predictions this many steps ahead in place of a free run. They start
   * from up to 1000 evenly spread samples of each run, each with a state estimated as {@link #skip}
   * says. Hidden states are estimated by a {@link StateEstimator} from all the samples before.
   *
   * @throws InvalidInputException unless the count is positive
   */
  public Validator horizon(int steps) {
    Checks.positive("horizon", steps);
    return new Validator(plant, skip, steps, execution);
  }

  /**
   * Runs the comparison. Inputs are held if the data or the plant say so.
   *
   * @throws InvalidInputException if the data have other sizes than the plant, or its names in
   *     another order, or no sample to score
   */
  public Validation validate(Trajectories data) {
    requireSignals(plant, data.signals());
    boolean hold = plant.signals().hold() || data.signals().hold();
    Sizes sizes = new Sizes(plant);
    double[] turns = wrappingTurns(data, sizes.turns());
    List<Replay> replays =
        data.list().stream()
            .flatMap(run -> Gaps.split(run).stream())
            .map(run -> new Replay(sizes, run, hold))
            .filter(
                replay -> replay.run.size() >= Math.max(1, skipped(replay)) + Math.max(1, horizon))
            .toList();
    if (replays.isEmpty()) {
      throw new InvalidInputException(
          "no trajectory is long enough to score; lower skip or horizon");
    }
    return new Validation(
        plant.outputs(),
        execution.map(replays, replay -> compare(replay, turns)),
        plant.coverage());
  }

  /** Requires data of a plant's outputs, or of all its states if it shows them. */
  static void requireSignals(Plant plant, Signals given) {
    int count = given.stateCount();
    List<String> inputs = plant.signals().inputs();
    boolean fits =
        (count == plant.outputs().size() || count == plant.readings().size())
            && given.inputCount() == inputs.size();
    if (!fits || swapped(plant.readings().subList(0, count), inputs, given)) {
      throw new InvalidInputException(
          "the model has "
              + (plant.hidesStates()
                  ? "outputs " + plant.outputs() + ", inputs " + inputs
                  : plant.signals())
              + " but the data have "
              + given
              + (fits ? "; give them in the same order" : "; give data of the same signals"));
    }
  }

  /** Data may have other names than the plant, but not the plant's own in each other's places. */
  private static boolean swapped(List<String> states, List<String> inputs, Signals given) {
    List<String> own = Stream.concat(states.stream(), inputs.stream()).toList();
    List<String> theirs = Stream.concat(given.states().stream(), given.inputs().stream()).toList();
    return IntStream.range(0, own.size())
        .anyMatch(
            i ->
                !own.get(i).equals(theirs.get(i))
                    && own.contains(theirs.get(i))
                    && theirs.contains(own.get(i)));
  }

  /** Keeps the turns of the angles whose record jumps by over half of one. The rest count turns. */
  private double[] wrappingTurns(Trajectories data, double[] turns) {
    return Dense.tabulate(
        plant.outputs().size(),
        i ->
            turns[i] > 0 && data.list().stream().anyMatch(run -> jumps(run, i, turns[i] / 2))
                ? turns[i]
                : 0);
  }

  private static boolean jumps(Trajectory run, int i, double size) {
    return IntStream.range(1, run.size())
        .anyMatch(k -> Math.abs(run.state(k, i) - run.state(k - 1, i)) > size);
  }

  private boolean measuresItsState() {
    return !plant.hidesStates() && plant.outputs().size() == plant.signals().stateCount();
  }

  private int skipped(Replay replay) {
    if (skip >= 0 || measuresItsState()) {
      return Math.max(0, skip);
    }
    int size = replay.run.size();
    int usual = Math.max(4, Math.min(50, size / 20));
    int observable = 2 * plant.signals().stateCount() / replay.outputs;
    return plant.hidesStates()
        ? Math.min(size / 2, Math.max(usual, observable) + replay.firstWithHistory())
        : usual;
  }

  private Validation.Run compare(Replay replay, double[] turns) {
    ScoredSamples scored =
        new ScoredSamples(
            replay,
            turns,
            horizon == 0 ? replay.run.size() : Math.min(MAX_ORIGINS, replay.run.size()));
    int known = Math.max(1, skipped(replay));
    try {
      if (horizon == 0) {
        runFreely(replay, known, scored);
      } else {
        lookAhead(replay, known, scored);
      }
      return new Validation.Run(scored, Optional.empty());
    } catch (NumericalException e) {
      return new Validation.Run(
          scored, Optional.of("on trajectory " + replay.run.name() + ", " + e.getMessage()));
    }
  }

  /** Samples whose input was not recorded would mislead the estimate, if others can do without. */
  private int firstUseful(Replay replay, int known) {
    int first = replay.firstWithHistory();
    int needed = Math.max(2, plant.signals().stateCount() / replay.outputs);
    return known - first >= needed ? first : 0;
  }

  private void runFreely(Replay replay, int known, ScoredSamples scored) {
    int first = firstUseful(replay, known);
    int from = plant.hidesStates() ? known - 1 : first;
    double[] x =
        plant.hidesStates()
            ? InitialState.filtered(replay, first, known - 1).state()
            : InitialState.measured(replay, first, known - 1);
    scored.add(replay.predict(x, from, replay.run.size() - 1), from, skipped(replay));
  }

  private void lookAhead(Replay replay, int known, ScoredSamples scored) {
    // A start from a lone filled-in cell would see the measurement after it.
    int[] origins =
        IntStream.range(known - 1, replay.run.size() - horizon)
            .filter(k -> replay.anyMeasured(k + horizon))
            .filter(k -> known > 1 || plant.hidesStates() || replay.allMeasured(k))
            .toArray();
    int stride = (origins.length - 1) / MAX_ORIGINS + 1;
    KalmanFilter filter =
        plant.hidesStates()
            ? InitialState.filtered(replay, firstUseful(replay, known), known - 1)
            : null;
    for (int i = 0; i < origins.length; i += stride) {
      int origin = origins[i];
      int from = filter == null ? origin - known + 1 : origin;
      if (filter != null) {
        replay.follow(filter, i == 0 ? known - 1 : origins[i - stride], origin);
      }
      double[] x = filter == null ? InitialState.measured(replay, from, origin) : filter.state();
      scored.add(replay.predict(x, from, origin + horizon), from, origin + horizon);
    }
  }
}
