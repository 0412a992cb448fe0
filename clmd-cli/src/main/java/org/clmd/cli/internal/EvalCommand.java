package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "eval", description = "Prints dx/dt at each row of a table, as CSV.")
final class EvalCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--at",
      paramLabel = "POINTS",
      required = true,
      description =
          "A table with the state columns; without a law also the inputs, and t if the law uses it.")
  private Path points = Path.of("");

  @Option(names = "--feedback", paramLabel = "LAW", description = Commands.LAW)
  private @Nullable String feedback;

  @Option(names = "--sd", description = "auto: append each state's predictive standard deviation.")
  private boolean deviations;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, '.' or ',', where the file leaves it in doubt.")
  private @Nullable Character decimal;

  @Override
  public void run(Terminal terminal) {
    Model model = source.load(terminal);
    if (model.hidesStates()) {
      throw new InvalidInputException(
          "eval needs the state, which a --measured model hides; use predict, or export the model");
    }
    if (feedback != null && Arrays.stream(model.delays()).anyMatch(delay -> delay > 0)) {
      throw new InvalidInputException(
          "under a dead time the rate depends on a law's past; leave out --feedback and give the inputs as they arrive, or use predict");
    }
    if (deviations && !(model instanceof AutoModel)) {
      throw new InvalidInputException("--sd needs a model of the method auto");
    }
    List<String> states = model.signals().states();
    int n = states.size();
    ClosedLoop loop = feedback == null ? null : model.closeLoop(ModelOptions.law(model, feedback));
    List<String> others =
        loop == null
            ? model.signals().inputs()
            : loop.law() instanceof Feedback ? List.of() : List.of("t");
    DataReader reader = decimal == null ? DataReader.of() : DataReader.of().decimal(decimal);
    List<double[]> rates = new ArrayList<>();
    int outside = 0;
    for (double[] row : reader.readPoints(points, Formats.join(states, others))) {
      double[] x = Arrays.copyOf(row, n);
      double[] u = Arrays.copyOfRange(row, n, row.length);
      double[] rate = new double[n];
      if (loop == null) {
        model.field(x, u, rate);
      } else {
        double t = others.isEmpty() ? 0 : row[n];
        loop.field(t, x, rate);
        u = loop.law().input(t, x);
      }
      rates.add(
          deviations ? Formats.join(rate, ((AutoModel) model).standardDeviation(x, u)) : rate);
      outside += model.coverage().contains(x, u) ? 0 : 1;
    }
    Formats.csv(
        terminal,
        deviations
            ? Formats.join(states, states.stream().map(name -> "sd_" + name).toList())
            : states,
        rates.stream());
    if (outside > 0) {
      terminal.warn(
          outside
              + " of "
              + rates.size()
              + " points are outside the region that the data cover; there the model extrapolates");
    }
  }
}
