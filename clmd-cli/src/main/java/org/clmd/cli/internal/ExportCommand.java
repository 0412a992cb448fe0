package org.clmd.cli.internal;

import java.nio.file.Path;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.io.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = "Writes f(x) + g(x)u as source code that needs nothing of clmd.")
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
    language.write(source.load(), output);
  }
}
