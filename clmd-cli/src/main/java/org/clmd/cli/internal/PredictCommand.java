package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Band;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.Spectrum;
import org.clmd.core.model.StateSpaceController;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "predict",
    description =
        "Prints the path from a state under a law or a recorded input, as CSV: t, the states or outputs, the inputs.",
    footer =
        "%nExample: clmd predict plant.clmd --x0 2,-2 --until 10 --step 0.1 --feedback \"-2*x1-2*x2\"")
final class PredictCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Mixin private StartOptions start = new StartOptions();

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

  @Mixin private ControllerOptions running = new ControllerOptions();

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

  @Option(
      names = "--band",
      paramLabel = "SHARE",
      description =
          "auto: add the edges that hold this share, such as 0.9, of the models that the fit's doubt allows.")
  private @Nullable Double share;

  @Mixin private PlotOption plot = new PlotOption();
  @Mixin private ColumnOptions columns = new ColumnOptions();

  @Override
  public void run(Terminal terminal) {
    plot.check();
    Model model = source.load(terminal);
    // With two files, --rows is the recorded input's.
    double[] x0 =
        start.state(
            model,
            () ->
                inputFile == null
                    ? columns.reader(model, terminal)
                    : columns.reader(model, terminal).rows(0, Long.MAX_VALUE));
    Optional<ControlLaw> recorded =
        Optional.ofNullable(inputFile).map(file -> columns.reader(model, terminal).readInput(file));
    StateSpaceController controller = controller(model, recorded);
    double[] times = times(recorded.map(ControlLaw::breakpoints).orElse(new double[0]));
    Prediction integrated = model.closeLoop(controller).predict(x0, times);
    Prediction path = direct ? spectrum(model, controller).predict(x0, times) : integrated;
    if (direct && share != null) {
      throw new InvalidInputException("give --direct or --band, not both");
    }
    Optional<Band> band =
        Optional.ofNullable(share)
            .map(
                given ->
                    Band.of(
                        model,
                        given,
                        draw -> draw.closeLoop(controller).predict(start.on(draw, x0), times)));
    PathTable.print(terminal, model, path, band);
    if (direct && strays(path, integrated, model.coverage().scales())) {
      terminal.warn(
          "the modes stray from the model's own path by over 5% of a state's typical size; predict without --direct");
    }
    plot.draw(() -> Plots.response(model, path, band));
    if (path.reason().isPresent()) {
      throw new NumericalException(path.reason().get());
    }
  }

  private static Spectrum spectrum(Model model, StateSpaceController controller) {
    ControlLaw law =
        controller
            .staticLaw()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "--direct needs a law with no state or period of its own"));
    return Spectra.of(model, ModelOptions.feedback(law, "--direct"))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--direct needs eigenvalues, which scldmd has not; fit with --method cldmd or auto"));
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

  private StateSpaceController controller(Model model, Optional<ControlLaw> recorded) {
    if (recorded.isPresent() && feedback == null && !running.hasFile()) {
      running.requireNoPeriod();
      return StateSpaceController.of(recorded.get(), 0);
    }
    StateSpaceController own = running.controller(model, feedback);
    return recorded.map(own::plus).orElse(own);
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
