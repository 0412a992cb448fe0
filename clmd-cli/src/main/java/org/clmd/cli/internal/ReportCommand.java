package org.clmd.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.cli.internal.plot.Portrait;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Validation;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.clmd.io.internal.door.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description =
        "Writes one offline HTML page on a model: its fit, its errors on data, and a closed loop.")
final class ReportCommand implements Task {
  private static final int STEPS = 500;
  private static final double TIME_CONSTANTS = 8;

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
      description = Commands.LAW + " The default is no input.")
  private @Nullable String feedback;

  @Option(
      names = "--x0",
      paramLabel = "VALUE",
      split = ",",
      description = "Where the response starts (default: a recorded state).")
  private double[] x0 = {};

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "How long the response lasts (default: from the loop's time constants).")
  private @Nullable Double until;

  @Mixin private ValidationOptions options = new ValidationOptions();

  @Override
  public void run(Terminal terminal) {
    Model model = source.load();
    String text =
        feedback != null
            ? feedback
            : String.join("; ", Collections.nCopies(model.signals().inputCount(), "0"));
    Feedback law = ModelOptions.feedback(ModelOptions.law(model, text), "a report");
    Page page = new Page("Model " + source.name());
    model.warnings().forEach(page::warning);
    page.table(
        model.summary().entrySet().stream().map(e -> List.of(e.getKey(), e.getValue())).toList(),
        false);
    page.heading("Measured against predicted");
    if (paths.isEmpty()) {
      page.paragraph("No data were given. Name logs after the model to see it run against them.");
    } else {
      addValidation(page, options.validate(model, paths, terminal));
    }
    page.heading("Closed loop");
    page.paragraph(text.isEmpty() ? "The plant has no input." : "The law is " + text);
    addLoop(page, model, law);
    page.heading("Spectrum");
    page.plots(
        List.of(
            Spectra.of(model, law)
                .map(Plots::spectrum)
                .orElseGet(() -> Plots.spectrum(Spectra.singular(model, law)))));
    AtomicFile.write(output, page.html());
    terminal.line("wrote " + output);
  }

  private static void addValidation(Page page, Validation validation) {
    validation
        .failure()
        .ifPresentOrElse(
            failure -> page.warning("there is no score: " + failure),
            () -> page.table(ValidationOptions.scores(validation), true));
    validation.warning().ifPresent(page::warning);
    page.plots(Plots.validation(validation));
  }

  private void addLoop(Page page, Model model, Feedback law) {
    ClosedLoop loop = model.closeLoop(law);
    Analysis analysis = Analysis.of(model, law);
    if (analysis.equilibria().isEmpty()) {
      page.paragraph("There is no equilibrium inside the region that the data cover.");
    } else {
      page.table(Equilibria.table(analysis, model), true);
    }
    double span = until != null ? Require.positive("until", until) : span(loop, analysis);
    double[] start = x0.length > 0 ? x0 : typicalState(model.coverage());
    Prediction response = loop.predict(start, span, span / STEPS);
    page.plots(Portrait.of(loop, analysis, span));
    page.heading("Response from " + Formats.brief(start));
    response.reason().ifPresent(page::warning);
    response.warning().ifPresent(page::warning);
    page.plots(Plots.response(model, response, Optional.empty()));
  }

  /** Returns the recorded state that is farther from the middle of the data than three in four. */
  private static double[] typicalState(Coverage coverage) {
    double[] lower = coverage.lower();
    double[] upper = coverage.upper();
    double[] scales = coverage.scales();
    ToDoubleFunction<double[]> distance =
        x ->
            IntStream.range(0, x.length)
                .mapToDouble(i -> Math.pow((x[i] - (lower[i] + upper[i]) / 2) / scales[i], 2))
                .sum();
    List<double[]> sorted =
        Stream.of(coverage.samples()).sorted(Comparator.comparingDouble(distance)).toList();
    return sorted.get(3 * sorted.size() / 4);
  }

  /**
   * Returns several time constants of the slowest stable mode, within bounds set by how fast the
   * loop crosses the data.
   */
  private static double span(ClosedLoop loop, Analysis analysis) {
    double[] scales = loop.plant().coverage().scales();
    double speed =
        Stream.of(analysis.samples())
            .map(loop::field)
            .mapToDouble(
                rate ->
                    IntStream.range(0, rate.length)
                        .mapToDouble(i -> Math.abs(rate[i]) / scales[i])
                        .max()
                        .orElseThrow())
            .average()
            .orElseThrow();
    double crossing = speed > 0 ? 1 / speed : 1;
    double settling =
        analysis.equilibria().stream()
            .filter(Equilibrium::stable)
            .mapToDouble(e -> -TIME_CONSTANTS / e.eigenvalues().get(0).re())
            .max()
            .orElse(TIME_CONSTANTS * crossing);
    return new BigDecimal(Math.min(settling, 100 * crossing))
        .round(new MathContext(1))
        .doubleValue();
  }
}
