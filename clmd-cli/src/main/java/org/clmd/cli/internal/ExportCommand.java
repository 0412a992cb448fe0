package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.Model;
import org.clmd.io.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Writes f(x) + g(x)u as source code that needs nothing of clmd, with the output map and a state estimator where the model needs them.")
final class ExportCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--to",
      paramLabel = "LANGUAGE",
      required = true,
      description = "c, python or matlab.")
  private Export language = Export.C;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "The file to write.")
  private Path output = Path.of("");

  @Override
  public void run(Terminal terminal) {
    Model model = source.load(terminal);
    language.write(model, output);
    if (Arrays.stream(model.delays()).anyMatch(delay -> delay > 0)) {
      terminal.warn(
          "the inputs act "
              + Formats.brief(model.delays())
              + " late: the exported dynamics take u as it arrives, and the exported estimator delays it for you");
    }
  }
}
