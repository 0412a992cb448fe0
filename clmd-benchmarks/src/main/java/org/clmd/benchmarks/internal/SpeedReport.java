package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.cli.internal.plot.CurvePlot;
import org.clmd.cli.internal.plot.Figure;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "speed",
    description =
        "Compares the backends with the NumPy baseline, and writes a table and a scaling plot.")
final class SpeedReport extends Report {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--backends",
      paramLabel = "NAME",
      split = ",",
      description = "The backends, java first (default: java).")
  private List<String> backends = List.of("java");

  SpeedReport() {
    super("speed");
  }

  @Override
  void measure() throws IOException {
    header("Data", "Runs on", "Gram", "against NumPy", "Whole fit", "against NumPy");
    compare("duffing", Settings.DUFFING);
    details(compare("two-link", Settings.TWO_LINK));
    cold();
    decompositions();
    scaling();
  }

  /** Returns the best time in seconds, which is what the baseline reports too. */
  private double jmh(String benchmark, String... parameters) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(benchmark + "$")
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true);
    Map<String, String> values =
        new HashMap<>(Map.of("kernel", "exponential", "simd", "true", "threads", "" + CORES));
    for (int i = 0; i < parameters.length; i += 2) {
      values.put(parameters[i], parameters[i + 1]);
    }
    values.forEach(options::param);
    if (smoke) {
      options
          .warmupIterations(0)
          .measurementIterations(1)
          .measurementTime(TimeValue.milliseconds(1));
    }
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics().getMin()
          / 1e3;
    } catch (RunnerException e) {
      throw new InvalidInputException(
          benchmark + " failed with " + values + ": " + e.getMessage(), e);
    }
  }

  private record Times(double gram, double fit) {}

  private Times compare(String name, Settings settings) {
    Path file = ROOT.resolve("data/" + name + ".csv");
    Processes.Baseline numpy = Processes.numpy(file, settings, smoke ? 1 : 15);
    Trajectories data = DataReader.of().read(file);
    row(name, "NumPy", time(numpy.gram()), "", time(numpy.fit()), "");
    List<Times> all = new ArrayList<>();
    for (String backend : backends) {
      requireSameField(numpy, settings.estimator("exponential").backend(backend).fit(data));
      Times own =
          new Times(
              jmh("FitBenchmark.gram", "data", name, "backend", backend),
              jmh("FitBenchmark.fit", "data", name, "backend", backend));
      row(
          name,
          backend,
          time(own.gram),
          times(numpy.gram() / own.gram),
          time(own.fit),
          times(numpy.fit() / own.fit));
      all.add(own);
    }
    return all.get(0);
  }

  /**
   * Speeds compare only if the work is the same. The pseudoinverse at condition 1e16 leaves about
   * three digits.
   */
  private static void requireSameField(Processes.Baseline numpy, Model model) {
    double[] field =
        model
            .closeLoop(Settings.law(model.signals()))
            .field(DoubleStream.generate(() -> 0.5).limit(model.signals().stateCount()).toArray());
    for (int i = 0; i < field.length; i++) {
      if (Math.abs(field[i] - numpy.fieldAtHalves().get(i)) > 1e-3 * MathArrays.safeNorm(field)) {
        throw new NumericalException(
            "the field "
                + Arrays.toString(field)
                + " is not the baseline's "
                + numpy.fieldAtHalves());
      }
    }
  }

  private void details(Times java) {
    double samples = (double) DataReader.of().read(ROOT.resolve("data/two-link.csv")).sampleCount();
    double bare = jmh("ExpBenchmark.exp") / ExpBenchmark.COUNT;
    double pair = java.gram * CORES / (3 * samples * samples / 2);
    header("On two-link, with java", "Time", "Ratio");
    row(
        "One pair on one core; share of the bare exp rate",
        format("%.2f ns", 1e9 * pair),
        format("%.0f%%", 100 * bare / pair));
    variant("Gram on one thread, over all threads", java, "threads", "1");
    variant("Gram without SIMD, over with", java, "simd", "false");
    variant("Gram with a plug-in kernel, over the built-in one", java, "kernel", "plug-in");
    variant("Gram with the Gaussian kernel, over the exponential", java, "kernel", "gaussian");
    variant("Gram with the Matérn kernel, over the exponential", java, "kernel", "matern");
    double loop = jmh("FitBenchmark.closeLoop", "data", "two-link");
    row(
        "A further feedback law; share of the fit",
        time(loop),
        format("%.1f%%", 100 * loop / java.fit));
    row("One evaluation of the field", time(jmh("FitBenchmark.field", "data", "two-link")), "");
  }

  private void variant(String label, Times usual, String parameter, String value) {
    double seconds = jmh("FitBenchmark.gram", "data", "two-link", parameter, value);
    row(label, time(seconds), times(seconds / usual.gram));
  }

  private void cold() throws IOException {
    Trajectories data = Datasets.chain(smoke ? 20 : 1000, 61, 4, 2);
    Path file = Datasets.write(data, folder.resolve("cold.csv"));
    Path points = Files.writeString(folder.resolve("points.csv"), "x1,x2,x3,x4\n0.5,0.5,0.5,0.5\n");
    Path model = folder.resolve("cold.clmd");
    Settings settings = Settings.TWO_LINK;
    double numpy = Processes.numpy(file, settings, smoke ? 1 : 2).fit();
    double own =
        best(
            smoke ? 1 : 4,
            () -> {
              Processes.clmd(
                  "256m",
                  "fit",
                  file,
                  "--method",
                  "scldmd",
                  "--kernel",
                  "exponential:" + settings.range(),
                  "--control-kernel",
                  "exponential:" + settings.control(),
                  "--ridge",
                  settings.ridge(),
                  "-o",
                  model);
              Processes.clmd(
                  "256m", "eval", model, "--at", points, "--feedback", "-(x1+x2); -(x1+x2)");
            });
    header(data.size() + " × 61 samples, 4 states, 2 inputs", "Time", "against NumPy");
    row("NumPy's fit alone", time(numpy), "");
    row("`clmd fit` and `clmd eval`, cold, in a 256 MB heap", time(own), times(numpy / own));
  }

  private void decompositions() {
    String size = smoke ? "20" : "700";
    List<String> names = List.of("cholesky", "symmetricEigen", "svd", "eigen");
    header(Stream.concat(Stream.of("M = " + size), names.stream()).toArray(String[]::new));
    for (String backend : backends) {
      row(
          Stream.concat(
                  Stream.of(backend),
                  names.stream()
                      .map(
                          name ->
                              time(
                                  jmh(
                                      "DecompositionBenchmark." + name,
                                      "trajectories",
                                      size,
                                      "backend",
                                      backend))))
              .toArray(String[]::new));
    }
  }

  private void scaling() throws IOException {
    double[] sizes = smoke ? new double[] {10, 20} : new double[] {50, 100, 200, 400, 800};
    CurvePlot plot =
        new CurvePlot("SCLDMD: fit and one closed loop", "trajectories of 51 samples", "seconds");
    plot.logarithmic(true, true);
    double[] numpy = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      numpy[i] =
          Processes.numpy(
                  Datasets.write(
                      Datasets.chain((int) sizes[i], 51, 4, 2), folder.resolve("scaling.csv")),
                  Settings.TWO_LINK,
                  smoke ? 1 : 3)
              .fit();
    }
    plot.line("NumPy", 6, sizes, numpy);
    for (String backend : backends) {
      // The largest size would take minutes on the slowest backend.
      double[] some = backend.equals("nd4j") ? Arrays.copyOf(sizes, sizes.length - 1) : sizes;
      plot.line(
          backend,
          backends.indexOf(backend),
          some,
          Arrays.stream(some)
              .map(
                  size ->
                      jmh("FitBenchmark.fit", "trajectories", "" + (int) size, "backend", backend))
              .toArray());
    }
    new Figure(List.of(plot)).write(folder.resolve("scaling.png"));
  }
}
