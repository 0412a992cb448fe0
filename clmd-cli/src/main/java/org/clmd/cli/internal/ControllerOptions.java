package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.Model;
import org.clmd.core.model.StateSpaceController;
import org.clmd.io.Laws;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a law is run, or a designed controller in its place. */
final class ControllerOptions {
  @Option(
      names = "--period",
      paramLabel = "TIME",
      description = "Evaluate the law this often, and hold it between (default: continuously).")
  private @Nullable Double period;

  @Option(
      names = "--controller",
      paramLabel = "FILE",
      description = "A controller that clmd lqr --json printed, in place of a law.")
  private @Nullable Path file;

  boolean hasFile() {
    return file != null;
  }

  /** Returns the file's controller or the law's. Only a plant with no input can do without both. */
  StateSpaceController controller(Model model, @Nullable String law) {
    if (file != null && law != null) {
      throw new InvalidInputException("give --feedback or --controller, not both");
    }
    return designed(model).orElseGet(() -> parse(model, ModelOptions.text(model, law), Map.of()));
  }

  StateSpaceController parse(Model model, String law, Map<String, Double> parameters) {
    return Laws.controller(
        law, model, period == null ? 0 : Require.positive("--period", period), parameters);
  }

  Optional<StateSpaceController> designed(Model model) {
    if (file == null) {
      return Optional.empty();
    }
    StateSpaceController controller = ControllerFile.read(file, model);
    if (period != null && period != controller.period()) {
      throw new InvalidInputException(
          file
              + " was designed for another period than "
              + period
              + "; give that --period to clmd lqr");
    }
    return Optional.of(controller);
  }

  /** Refuses a period with nothing to sample. */
  void requireNoPeriod() {
    if (period != null) {
      throw new InvalidInputException("--period samples a law; give one with --feedback");
    }
  }
}
