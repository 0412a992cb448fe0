package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.clmd.cli.internal.plot.Centre;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.RestPoint;
import org.clmd.core.control.Validation;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;
import org.clmd.io.internal.door.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description =
        "Writes one offline HTML page on a model: its verdict, what it learned, its errors on data, and a closed loop.")
final class ReportCommand implements Task {
  /** The default start is farther from the middle of the data than this share of them. */
  private static final double START = 0.75;

  @Mixin private ModelOptions source = new ModelOptions();

  @Parameters(
      index = "1..*",
      paramLabel = "DATA",
      arity = "0..*",
      description = "Logs to compare it with.")
  private List<Path> paths = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "The page to write.")
  private Path output = Path.of("");

  @Option(
      names = "--feedback",
      paramLabel = "LAW",
      description =
          Commands.LAW + " The default is 0, or mid-range for an input that was never near it.")
  private @Nullable String feedback;

  @Mixin private ControllerOptions running = new ControllerOptions();
  @Mixin private StartOptions start = new StartOptions();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "How long the response lasts (default: from the plant's time constants).")
  private @Nullable Double until;

  @Mixin private ValidationOptions options = new ValidationOptions();

  @Override
  public void run(Terminal terminal) {
    Model model = source.load(terminal);
    Centre centre = new Centre(model);
    String law =
        feedback != null
            ? feedback
            : DoubleStream.of(centre.input())
                .mapToObj(Double::toString)
                .collect(Collectors.joining("; "));
    StateSpaceController controller = running.controller(model, running.hasFile() ? feedback : law);
    Function<Plant, double[]> starts = starts(model, centre, terminal);
    if (until != null) {
      Require.positive("--until", until);
    }
    Optional<Validation> validation =
        paths.isEmpty() ? Optional.empty() : Optional.of(options.validate(model, paths, terminal));

    Page page = new Page("Model " + source.name());
    ModelSections about = new ModelSections(page, model);
    about.addVerdict();
    about.addLearned(centre);
    about.addValidation(validation);
    page.heading("Closed loop");
    page.paragraph(describe(law, controller.period()));
    page.attempt(
        () ->
            addLoop(page, new LoopSections(page, model, controller), starts.apply(model), starts));
    about.addSettings();
    AtomicFile.write(output, page.html());
    page.gaps().forEach(terminal::warn);
    terminal.line("wrote " + output);
  }

  /** Returns the start of the response, on the model or on a plant drawn from it. */
  private Function<Plant, double[]> starts(Model model, Centre centre, Terminal terminal) {
    if (start.given()) {
      double[] x0 = start.state(model, () -> options.reader(model, terminal));
      return plant -> start.on(plant, x0);
    }
    double[] readings = model.reading(centre.state(START), centre.input());
    return plant -> RestPoint.start(plant, readings);
  }

  private String describe(String law, double period) {
    String sampled = period > 0 ? ", sampled every " + period : "";
    if (running.hasFile()) {
      return "The controller is a design of clmd lqr" + sampled + ".";
    }
    if (law.isEmpty()) {
      return "The plant has no input.";
    }
    return feedback == null
        ? "No law was given, so the input stays at " + law + "."
        : "The law is " + law + sampled;
  }

  private void addLoop(
      Page page, LoopSections loop, double[] x0, Function<Plant, double[]> starts) {
    double span = until != null ? until : loop.span(x0);
    page.attempt(() -> loop.addEquilibria(span));
    page.attempt(loop::addMargins);
    page.attempt(() -> loop.addResponse(x0, starts, span));
    page.attempt(loop::addSpectrum);
  }
}
