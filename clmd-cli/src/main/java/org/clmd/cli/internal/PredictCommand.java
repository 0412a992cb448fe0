package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "predict",
    description =
        "Prints the path from a state under a law or a recorded input, as CSV: t, the states, the inputs.",
    footer =
        "%nExample: clmd predict plant.clmd --x0 2,-2 --until 10 --step 0.1 --feedback \"-2*x1-2*x2\"")
final class PredictCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--x0",
      paramLabel = "VALUE",
      split = ",",
      required = true,
      description = "The initial state.")
  private double[] x0 = {};

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "The last time (default: the end of the recorded input).")
  private @Nullable Double until;

  @Option(
      names = "--step",
      paramLabel = "TIME",
      description =
          "The step between rows (default: the recorded times, or a hundredth of the span).")
  private @Nullable Double step;

  @Option(names = "--feedback", paramLabel = "LAW", description = Commands.LAW + " It may use t.")
  private @Nullable String feedback;

  @Option(
      names = "--input-file",
      paramLabel = "FILE",
      description =
          "A recorded input, added to the law. The path starts at its first time; the column options apply to it.")
  private @Nullable Path inputFile;

  @Option(
      names = "--direct",
      description = "cldmd, auto: sum the spectrum's modes in place of integrating.")
  private boolean direct;

  @Mixin private PlotOption plot = new PlotOption();
  @Mixin private ColumnOptions columns = new ColumnOptions();

  @Override
  public void run(Terminal terminal) {
    plot.check();
    Model model = source.load();
    ControlLaw law = law(model, terminal);
    double[] times = times(law.breakpoints());
    Prediction path =
        direct
            ? Spectra.of(model, ModelOptions.feedback(law, "--direct"))
                .orElseThrow(
                    () ->
                        new InvalidInputException(
                            "--direct needs eigenvalues, which scldmd has not; fit with --method cldmd or auto"))
                .predict(x0, times)
            : model.closeLoop(law).predict(x0, times);
    Signals signals = model.signals();
    Formats.csv(
        terminal,
        Formats.join(Formats.join(List.of("t"), signals.states()), signals.inputs()),
        IntStream.range(0, path.size())
            .mapToObj(
                k -> Formats.join(new double[] {path.time(k)}, path.state(k), path.input(k))));
    path.warning().ifPresent(terminal::warn);
    if (direct
        && strays(path, model.closeLoop(law).predict(x0, times), model.coverage().scales())) {
      terminal.warn(
          "the modes stray from the model's own path by over 5% of a state's typical size; predict without --direct");
    }
    plot.draw(() -> Plots.response(signals, path));
    if (path.reason().isPresent()) {
      throw new NumericalException(path.reason().get());
    }
  }

  private static boolean strays(Prediction path, Prediction integrated, double[] scales) {
    return IntStream.range(0, Math.min(path.size(), integrated.size()))
        .anyMatch(
            k ->
                IntStream.range(0, scales.length)
                    .anyMatch(
                        i ->
                            Math.abs(path.state(k)[i] - integrated.state(k)[i])
                                > 0.05 * scales[i]));
  }

  private ControlLaw law(Model model, Terminal terminal) {
    if (inputFile == null) {
      return ModelOptions.law(model, feedback);
    }
    ControlLaw recorded = columns.reader(model, terminal).readInput(inputFile);
    return feedback == null ? recorded : recorded.plus(ModelOptions.law(model, feedback));
  }

  private double[] times(double[] recorded) {
    if (recorded.length == 0) {
      if (until == null) {
        throw new InvalidInputException("give --until, or a recorded input with --input-file");
      }
      return Prediction.grid(0, until, step != null ? step : until > 0 ? until / 100 : 1);
    }
    double first = recorded[0];
    double last = recorded[recorded.length - 1];
    double end = until == null ? last : until;
    // Times that were summed from a step miss their decimal values by rounding.
    double slack = 1e-9 * (last - first) / recorded.length;
    if (!(end >= first && end <= last + slack)) {
      throw new InvalidInputException(
          "--until is " + end + ", but the recorded input runs from " + first + " to " + last);
    }
    return step != null
        ? Prediction.grid(first, Math.min(end, last), step)
        : Arrays.stream(recorded).filter(t -> t <= end + slack).toArray();
  }
}
