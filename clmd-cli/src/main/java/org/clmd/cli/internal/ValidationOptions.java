package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a model is compared with logs. */
final class ValidationOptions {
  @Option(
      names = "--skip",
      paramLabel = "K",
      description = "Estimate the state from the first K samples, and do not score them.")
  private @Nullable Integer skip;

  @Option(
      names = "--horizon",
      paramLabel = "STEPS",
      description = "Score predictions this many steps ahead, in place of one free run.")
  private @Nullable Integer horizon;

  @Mixin private ColumnOptions columns = new ColumnOptions();

  DataReader reader(Model model, Terminal terminal) {
    return columns.reader(model, terminal);
  }

  Validation validate(Model model, List<Path> paths, Terminal terminal) {
    Validator validator = Validator.of(model);
    validator = skip == null ? validator : validator.skip(skip);
    validator = horizon == null ? validator : validator.horizon(horizon);
    return validator.validate(read(model, reader(model, terminal), paths));
  }

  /** Reads logs under the model's names, since the column options have said which is which. */
  static Trajectories read(Model model, DataReader reader, List<Path> paths) {
    Trajectories data = reader.read(paths.toArray(Path[]::new));
    Signals given = data.signals();
    List<String> inputs = model.signals().inputs();
    if (given.stateCount() > model.readings().size() || given.inputCount() != inputs.size()) {
      return data;
    }
    List<String> names = model.readings().subList(0, given.stateCount());
    return given.stateCount() < model.outputs().size()
        ? data
        : Trajectories.of(Signals.of(names, inputs).withHold(given.hold()), data.list());
  }

  static List<List<String>> scores(Validation validation) {
    Map<String, Double> fit = validation.fitPercent();
    List<List<String>> rows = new ArrayList<>(List.of(List.of("state", "rmse", "fit %")));
    validation
        .rmse()
        .forEach(
            (state, rmse) ->
                rows.add(
                    List.of(
                        state,
                        Formats.brief(rmse),
                        fit.containsKey(state)
                            ? String.format(Locale.ROOT, "%.2f", fit.get(state))
                            : "-")));
    return rows;
  }
}
