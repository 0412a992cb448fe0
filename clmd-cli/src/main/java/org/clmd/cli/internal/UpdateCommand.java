package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.Clmd;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Model;
import org.clmd.io.ModelFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "update",
    description = "Adds new logs to a model of the method auto, without its old data.")
final class UpdateCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Parameters(index = "1..*", paramLabel = "DATA", arity = "1..*", description = "The new logs.")
  private List<Path> paths = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      description = "The model file to write, which may be the old one.")
  private Path output = Path.of("");

  @Mixin private ColumnOptions columns = new ColumnOptions();

  @Override
  public Optional<Path> revised() {
    return Optional.of(source.path());
  }

  @Override
  public void run(Terminal terminal) {
    if (!(source.load() instanceof AutoModel old)) {
      throw new InvalidInputException(
          "only a model of the method auto can be updated; fit all the data afresh");
    }
    Trajectories data = columns.reader(old, terminal).read(paths.toArray(Path[]::new));
    Model model = old.update(old.signals().secondOrder() ? Clmd.secondOrder(data) : data);
    ModelFile.save(model, output);
    terminal.describe(model);
  }
}
