package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.benchmarks.internal.FitTimer.Times;
import org.clmd.cli.internal.plot.CurvePlot;
import org.clmd.cli.internal.plot.Figure;
import org.clmd.core.Estimator;
import org.clmd.core.PaperEstimator;
import org.clmd.core.model.GramMethod;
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
        "Compares the paper's methods with the NumPy baseline, and writes tables and a scaling plot.")
final class SpeedReport extends Report {
  enum Part {
    SMALL,
    LARGE,
    LONG,
    CHOICE,
    PAIRS,
    DECOMPOSITIONS,
    SCALING
  }

  /** On two cores, the compiler needs this long to finish with a fit. */
  private static final double WARM_UP_SECONDS = 8;

  private static final double ROUND_SECONDS = 0.3;

  @Option(
      names = "--backends",
      paramLabel = "NAME",
      split = ",",
      description = "The backends (default: java).")
  private List<String> backends = List.of("java");

  @Option(
      names = "--parts",
      paramLabel = "NAME",
      split = ",",
      description = "Some of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Part> parts = List.of(Part.values());

  private final Set<String> warm = new HashSet<>();

  SpeedReport() {
    super("speed");
  }

  @Override
  void measure() throws IOException {
    for (Part part : parts) {
      switch (part) {
        case SMALL -> small();
        case LARGE -> large();
        case LONG -> longer();
        case CHOICE -> choice();
        case PAIRS -> pairs();
        case DECOMPOSITIONS -> decompositions();
        case SCALING -> scaling();
      }
    }
  }

  /**
   * Measures in rounds. Whatever is compared is measured within a round, so that a change in the
   * machine's speed between rounds cancels from the ratios.
   */
  private <T> List<T> rounds(int count, Supplier<T> round) {
    return Stream.generate(round).limit(smoke ? 1 : count).toList();
  }

  /** Times a fit, after a warm-up if none has run under this name. */
  private Times time(String name, Estimator<?> estimator, Trajectories data) {
    if (!smoke && warm.add(name)) {
      FitTimer.of(estimator, data, warm.size() == 1 ? WARM_UP_SECONDS : WARM_UP_SECONDS / 6);
    }
    return FitTimer.of(estimator, data, smoke ? 0 : ROUND_SECONDS);
  }

  private static <T> String seconds(List<T> rounds, ToDoubleFunction<T> measure) {
    return time(Spread.of(rounds, measure).median());
  }

  private static <T> String ratio(List<T> rounds, ToDoubleFunction<T> measure) {
    return Spread.of(rounds, measure).print(value -> format(value < 2 ? "%.2f" : "%.1f", value));
  }

  private record Round(Processes.Baseline numpy, List<Times> own) {}

  private Round round(Path file, Trajectories data, Settings settings, int repeats) {
    Processes.Baseline numpy = Processes.numpy(file, settings, smoke ? 1 : repeats);
    List<Times> own = new ArrayList<>();
    for (String backend : backends) {
      Estimator<?> estimator = settings.estimator("exponential").backend(backend);
      requireSameField(numpy, estimator.fit(data));
      own.add(time(file + backend, estimator, data));
    }
    return new Round(numpy, own);
  }

  private void print(String name, List<Round> rounds) {
    row(
        name,
        "NumPy",
        seconds(rounds, r -> r.numpy.gram()),
        "",
        seconds(rounds, r -> r.numpy.fit()),
        "");
    for (int index = 0; index < backends.size(); index++) {
      int b = index;
      row(
          name,
          backends.get(b),
          seconds(rounds, r -> r.own.get(b).gram()),
          ratio(rounds, r -> r.numpy.gram() / r.own.get(b).gram()),
          seconds(rounds, r -> r.own.get(b).fit()),
          ratio(rounds, r -> r.numpy.fit() / r.own.get(b).fit()));
    }
  }

  private void small() {
    header("Data", "Runs on", "Gram", "Times NumPy's speed", "Whole fit", "Times NumPy's speed");
    for (String name : List.of("duffing", "two-link")) {
      Settings settings = name.equals("duffing") ? Settings.DUFFING : Settings.TWO_LINK;
      Trajectories data = DataReader.of().read(file(name));
      print(name, rounds(5, () -> round(file(name), data, settings, 5)));
    }
  }

  private static Path file(String name) {
    return ROOT.resolve("data/" + name + ".csv");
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

  private void large() throws IOException {
    Trajectories data = Datasets.chain(smoke ? 20 : 1000, 61, 4, 2);
    Path file = Datasets.write(data, folder.resolve("large.csv"));
    Path points = Files.writeString(folder.resolve("points.csv"), "x1,x2,x3,x4\n0.5,0.5,0.5,0.5\n");
    record Both(Round warm, double cold) {}
    List<Both> rounds =
        rounds(
            3,
            () ->
                new Both(
                    round(file, data, Settings.TWO_LINK, 1),
                    medianTime(1, () -> cold(file, points))));
    String name = data.size() + " × 61";
    header("Data", "Runs on", "Gram", "Times NumPy's speed", "Whole fit", "Times NumPy's speed");
    print(name, rounds.stream().map(Both::warm).toList());
    row(
        name,
        "`clmd fit` and `eval`, cold, in 256 MB",
        "",
        "",
        seconds(rounds, Both::cold),
        ratio(rounds, r -> r.warm.numpy.fit() / r.cold));
  }

  private void cold(Path file, Path points) {
    Settings settings = Settings.TWO_LINK;
    Path model = folder.resolve("cold.clmd");
    Processes.clmd(
        "256m",
        "fit",
        file,
        "--method=scldmd",
        "--kernel=exponential:" + settings.range(),
        "--control-kernel=exponential:" + settings.control(),
        "--ridge=" + settings.ridge(),
        "--output=" + model);
    Processes.clmd("256m", "eval", model, "--at", points, "--feedback", "-(x1+x2); -(x1+x2)");
  }

  /** One piece of work, as a row's label, against another. */
  private void versus(String label, Supplier<Double> work, Supplier<Double> other) {
    List<double[]> rounds = rounds(3, () -> new double[] {work.get(), other.get()});
    row(
        label,
        seconds(rounds, r -> r[0]),
        seconds(rounds, r -> r[1]),
        ratio(rounds, r -> r[0] / r[1]));
  }

  private void longer() {
    int count = smoke ? 10 : 1000;
    Trajectories shorter = Datasets.chain(count, 100, 4, 2);
    Trajectories longer = Datasets.chain(count, 1000, 4, 2);
    Estimator<?> estimator = Settings.TWO_LINK.estimator("exponential");
    header(count + " trajectories", "Of 1000 samples", "Of 100", "Ratio");
    versus(
        "Whole fit",
        () -> time("long", estimator, longer).fit(),
        () -> time("long", estimator, shorter).fit());
  }

  private void choice() {
    header("Gram, where the series does not pay", "`auto`", "`pairs`", "Ratio");
    choice("6 states", 6, "exponential:1");
    choice("8 states", 8, "exponential");
    choice("A narrow kernel", 4, "gaussian:0.5");
    choice("Matérn", 4, "matern");
  }

  private void choice(String label, int states, String kernel) {
    Trajectories data = Datasets.chain(smoke ? 10 : 200, 51, states, 2);
    PaperEstimator<?> estimator = Settings.TWO_LINK.estimator(kernel);
    versus(
        label,
        () -> time(label, estimator, data).gram(),
        () -> time(label, estimator.gram(GramMethod.PAIRS), data).gram());
  }

  private void pairs() {
    Trajectories data =
        smoke ? Datasets.chain(10, 51, 4, 2) : DataReader.of().read(file("two-link"));
    Estimator<?> usual = Settings.TWO_LINK.estimator("exponential").gram(GramMethod.PAIRS);
    Map<String, Estimator<?>> variants = new LinkedHashMap<>();
    variants.put("One thread", usual.threads(1));
    for (String kernel :
        List.of(
            "gaussian", "matern", "multiquadric", "quadratic", "gaussian:5[1,2]*matern:5[3,4]")) {
      variants.put(kernel, Settings.TWO_LINK.estimator(kernel).gram(GramMethod.PAIRS));
    }
    header("Gram by pairs, on two-link", "Time", "With the exponential kernel", "Ratio");
    variants.forEach(
        (label, variant) ->
            versus(
                label,
                () -> time(label, variant, data).gram(),
                () -> time("usual", usual, data).gram()));
  }

  /** Returns a decomposition's median time in seconds. */
  private double jmh(String name, String size, String backend) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("DecompositionBenchmark." + name + "$")
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .param("trajectories", size)
            .param("backend", backend);
    if (smoke) {
      options
          .warmupIterations(0)
          .measurementIterations(1)
          .measurementTime(TimeValue.milliseconds(1));
    }
    try {
      return new Runner(options.build())
              .runSingle()
              .getPrimaryResult()
              .getStatistics()
              .getPercentile(50)
          / 1e3;
    } catch (RunnerException e) {
      throw new InvalidInputException(name + " failed on " + backend + ": " + e.getMessage(), e);
    }
  }

  private void decompositions() {
    String size = smoke ? "20" : "700";
    List<String> names = List.of("cholesky", "symmetricEigen", "svd", "eigen");
    header(Stream.concat(Stream.of("M = " + size), names.stream()).toArray(String[]::new));
    for (String backend : backends) {
      row(
          Stream.concat(
                  Stream.of(backend), names.stream().map(name -> time(jmh(name, size, backend))))
              .toArray(String[]::new));
    }
  }

  private void scaling() throws IOException {
    double[] sizes = smoke ? new double[] {10, 20} : new double[] {50, 100, 200, 400, 800};
    PaperEstimator<?> estimator = Settings.TWO_LINK.estimator("exponential");
    Map<String, Estimator<?>> lines = new LinkedHashMap<>();
    lines.put("java, by pairs", estimator.gram(GramMethod.PAIRS));
    backends.forEach(backend -> lines.put(backend, estimator.backend(backend)));
    List<Trajectories> sets =
        Arrays.stream(sizes).mapToObj(size -> Datasets.chain((int) size, 51, 4, 2)).toList();
    double[] numpy = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      Path file = Datasets.write(sets.get(i), folder.resolve("scaling.csv"));
      numpy[i] = Processes.numpy(file, Settings.TWO_LINK, smoke ? 1 : 3).fit();
    }
    CurvePlot plot =
        new CurvePlot("SCLDMD: fit and one closed loop", "trajectories of 51 samples", "seconds");
    plot.logarithmic(true, true);
    plot.line("NumPy", 6, sizes, numpy);
    int colour = 0;
    for (Map.Entry<String, Estimator<?>> line : lines.entrySet()) {
      String name = line.getKey();
      // The largest set goes first, since it warms up every path.
      time(name, line.getValue(), sets.get(sets.size() - 1));
      plot.line(
          name,
          colour++,
          sizes,
          sets.stream().mapToDouble(data -> time(name, line.getValue(), data).fit()).toArray());
    }
    new Figure(List.of(plot)).write(folder.resolve("scaling.png"));
  }
}
