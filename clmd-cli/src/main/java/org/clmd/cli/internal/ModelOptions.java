package org.clmd.cli.internal;

import java.nio.file.Path;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Plugins;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.io.Laws;
import org.clmd.io.ModelFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The model that a command works on. */
final class ModelOptions {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A file written by clmd fit.")
  private Path path = Path.of("");

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      order = 99,
      description = "java (the default), nd4j or lapack.")
  private @Nullable String backend;

  Model load() {
    return ModelFile.load(path, backend == null ? Plugins.backend() : Plugins.backend(backend));
  }

  Path path() {
    return path;
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  /** Reads a law, which only a plant with no input can do without. */
  static ControlLaw law(Model model, @Nullable String text) {
    if (text == null && model.signals().inputCount() > 0) {
      throw new InvalidInputException(
          "give --feedback, with one expression for each of " + model.signals().inputs());
    }
    return Laws.parse(text == null ? "" : text, model.signals());
  }

  /** Requires a law of the state alone. */
  static Feedback feedback(ControlLaw law, String purpose) {
    if (law instanceof Feedback feedback) {
      return feedback;
    }
    throw new InvalidInputException(
        purpose + " needs a law of the state alone, which does not depend on t");
  }
}
