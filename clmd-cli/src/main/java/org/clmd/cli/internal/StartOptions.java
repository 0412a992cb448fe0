package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.RestPoint;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a run starts, in the names that the user knows. */
final class StartOptions {
  /** The last samples of a log, from which each of many draws estimates its own state. */
  private static final int TAIL = 300;

  @Option(
      names = "--x0",
      paramLabel = "VALUE",
      split = ",",
      description = "The state to start from; for a --measured model, its outputs at rest.")
  private double[] readings = {};

  @Option(
      names = "--x0-from",
      paramLabel = "LOG",
      description = "Start from the state estimated at the end of this log.")
  private @Nullable Path log;

  private @Nullable Trajectories tail;

  boolean given() {
    return readings.length > 0 || log != null;
  }

  /** Returns the model's state. The reader is asked for only if there is a log to read. */
  double[] state(Model model, Supplier<DataReader> reader) {
    if (readings.length > 0 == (log != null)) {
      throw new InvalidInputException(
          "give either --x0, with a value for each of " + model.readings() + ", or --x0-from");
    }
    if (log == null) {
      return RestPoint.start(model, readings);
    }
    Trajectories data = ValidationOptions.read(model, reader.get(), List.of(log));
    Trajectory run = data.get(data.size() - 1);
    tail =
        Trajectories.of(
            data.signals(), List.of(run.slice(Math.max(0, run.size() - TAIL), run.size())));
    return StateEstimator.after(model, data).state();
  }

  /**
   * Returns the same start on a plant drawn from the model, given the model's own {@link #state}. A
   * draw's hidden coordinates differ a little, so they are found afresh.
   */
  double[] on(Plant draw, double[] state) {
    if (!draw.hidesStates()) {
      return state;
    }
    return tail == null
        ? RestPoint.start(draw, readings)
        : StateEstimator.after(draw, tail).state();
  }
}
