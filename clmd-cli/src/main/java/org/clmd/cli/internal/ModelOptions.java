package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.Verdict;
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

  /** Loads a model that is about to be relied on, and says so if it is a poor one. */
  Model load(Terminal terminal) {
    Model model = load();
    model
        .verdict()
        .filter(verdict -> verdict.grade() == Verdict.Grade.POOR)
        .ifPresent(
            verdict ->
                terminal.warn(
                    "the model is poor"
                        + worst(verdict)
                        + "; do not rely on it. clmd info says why"));
    return model;
  }

  private static String worst(Verdict verdict) {
    return verdict.fitPercent().entrySet().stream()
        .min(Map.Entry.comparingByValue())
        .map(
            fit ->
                ", with a free-run fit of " + Math.round(fit.getValue()) + "% for " + fit.getKey())
        .orElse("");
  }

  Path path() {
    return path;
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  /** Returns a law's text, which only a plant with no input can do without. */
  static String text(Model model, @Nullable String text) {
    if (text == null && model.signals().inputCount() > 0) {
      throw new InvalidInputException(
          "give --feedback, with one expression for each of " + model.signals().inputs());
    }
    return text == null ? "" : text;
  }

  /** Reads a law with no state of its own. */
  static ControlLaw law(Model model, @Nullable String text) {
    return Laws.parse(text(model, text), Signals.of(model.readings(), model.signals().inputs()));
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
