package org.clmd.cli.internal;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.clmd.api.NumericalException;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Validation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "validate",
    description =
        "Runs a model freely under the recorded input, and scores it against the recorded states or outputs. The model remembers its column options.")
final class ValidateCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Parameters(
      index = "1..*",
      paramLabel = "DATA",
      arity = "1..*",
      description = "Logs, best of all some that it was not fitted to.")
  private List<Path> paths = List.of();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private PlotOption plot = new PlotOption();
  @Mixin private ValidationOptions options = new ValidationOptions();

  @Override
  public void run(Terminal terminal) {
    plot.check();
    Validation validation = options.validate(source.load(terminal), paths, terminal);
    Optional<String> failure = validation.failure();
    if (json) {
      JsonObject result = new JsonObject();
      result.add("rmse", failure.isEmpty() ? Formats.json(validation.rmse()) : null);
      result.add("fitPercent", failure.isEmpty() ? Formats.json(validation.fitPercent()) : null);
      result.addProperty("diverged", failure.isPresent());
      result.addProperty("failure", failure.orElse(null));
      Formats.json(terminal, result);
    } else if (failure.isEmpty()) {
      terminal.table(ValidationOptions.scores(validation));
    }
    validation.warning().ifPresent(terminal::warn);
    plot.draw(() -> Plots.validation(validation));
    if (failure.isPresent()) {
      throw new NumericalException("there is no score: " + failure.get());
    }
  }
}
