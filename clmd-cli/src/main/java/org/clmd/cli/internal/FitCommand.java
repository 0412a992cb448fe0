package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.MethodOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.Estimator;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.io.ModelFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Learns a model from logs, and prints a summary.",
    footer =
        "%nExample: clmd fit log.csv --state angle --input torque --second-order -o plant.clmd")
final class FitCommand implements Task {
  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description = "Logs (see clmd inspect), or folders of them; - is standard input.")
  private List<Path> paths = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      description = "The model file to write.")
  private Path output = Path.of("");

  @Option(names = "--json", description = "Print the summary as JSON.")
  private boolean json;

  @Mixin private ColumnOptions columns = new ColumnOptions();
  @Mixin private MethodOptions method = new MethodOptions();

  @Override
  public void run(Terminal terminal) {
    Estimator<?> estimator = method.estimator(columns).progress(terminal::progress);
    DataReader reader = columns.apply(DataReader.of(), terminal);
    Model model = LogFit.fit(estimator, reader, paths, columns.secondOrder(), terminal);
    ModelFile.save(model, output);
    if (json) {
      Formats.json(terminal, ModelSummary.json(model));
      model.warnings().forEach(terminal::warn);
    } else {
      terminal.describe(model);
    }
  }
}
