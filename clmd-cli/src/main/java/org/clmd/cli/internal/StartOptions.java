package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.clmd.api.InvalidInputException;
import org.clmd.core.control.RestPoint;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a run starts, in the names that the user knows. */
final class StartOptions {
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

  boolean given() {
    return readings.length > 0 || log != null;
  }

  /** Returns the model's state. The reader is asked for only if there is a log to read. */
  double[] state(Model model, Supplier<DataReader> reader) {
    if (readings.length > 0 == (log != null)) {
      throw new InvalidInputException(
          "give either --x0, with a value for each of " + model.readings() + ", or --x0-from");
    }
    return log == null
        ? RestPoint.start(model, readings)
        : StateEstimator.after(model, ValidationOptions.read(model, reader.get(), List.of(log)))
            .state();
  }

  /** Returns the same start on a plant drawn from the model, given the model's own. */
  double[] on(Plant draw, double[] state) {
    return log == null ? RestPoint.start(draw, readings) : state;
  }
}
