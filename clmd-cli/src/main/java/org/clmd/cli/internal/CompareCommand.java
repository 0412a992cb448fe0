package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Spec;
import org.clmd.api.Trajectories;
import org.clmd.cli.internal.plot.BarPlot;
import org.clmd.cli.internal.plot.Plot;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.KernelList;
import org.clmd.command.internal.MethodOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.Trial;
import org.clmd.core.internal.door.Method;
import org.clmd.core.internal.door.Models;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description =
        "Fits the data with each backend, kernel and method named, and prints warm times, how far the models differ, and their error on data left out.",
    footer = "%nExample: clmd compare log.csv --method scldmd --kernels gaussian:2,matern:2,1.5")
final class CompareCommand implements Task {
  private static final int MAX_FITS = 64;

  @Parameters(paramLabel = "DATA", arity = "1..*", description = "Logs, as for clmd fit.")
  private List<Path> paths = List.of();

  @Option(
      names = "--backends",
      paramLabel = "NAME",
      split = ",",
      description = "The backends, as in java,nd4j.")
  private List<String> backends = new ArrayList<>();

  @Option(
      names = "--kernels",
      paramLabel = "SPECS",
      description = "The kernels; a semicolon, or a comma before a name, begins the next.")
  private List<String> kernels = new ArrayList<>();

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description = "The methods, as in auto,scldmd.")
  private List<String> methods = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private PlotOption plot = new PlotOption();
  @Mixin private ColumnOptions columns = new ColumnOptions();
  @Mixin private MethodOptions options = new MethodOptions();

  private record Choice(String method, @Nullable String kernel, String backend) {}

  private record Row(Choice choice, Trial trial) {
    boolean fitted() {
      return trial.failure().isEmpty();
    }

    /** Returns the kernel that was named, or else those that the fit chose. */
    String kernel() {
      if (choice.kernel != null || !fitted()) {
        return Objects.requireNonNullElse(choice.kernel, "-");
      }
      List<String> chosen =
          Models.settings(trial.model()).kernels().stream()
              .map(kernel -> kernel.spec().map(Spec::toString).orElse("custom"))
              .distinct()
              .toList();
      return chosen.isEmpty() ? "none" : String.join("; ", chosen);
    }
  }

  @Override
  public void run(Terminal terminal) {
    plot.check();
    List<Choice> choices = choices();
    List<Estimator<?>> estimators = choices.stream().<Estimator<?>>map(this::estimator).toList();
    Trajectories data = columns.apply(DataReader.of(), terminal).read(paths.toArray(Path[]::new));
    List<Trial> trials =
        Trial.compare(
            columns.secondOrder() ? Clmd.secondOrder(data) : data, estimators, terminal::progress);
    List<Row> rows =
        IntStream.range(0, trials.size())
            .mapToObj(i -> new Row(choices.get(i), trials.get(i)))
            .toList();
    if (rows.stream().noneMatch(Row::fitted)) {
      throw new NumericalException(
          "every fit failed; the first: " + trials.get(0).failure().orElseThrow());
    }
    if (json) {
      JsonArray runs = new JsonArray();
      rows.forEach(row -> runs.add(json(row)));
      JsonObject result = new JsonObject();
      result.add("runs", runs);
      Formats.json(terminal, result);
    } else {
      terminal.table(results(rows));
      terminal.line("");
      terminal.table(stages(rows));
    }
    for (int i = 0; i < rows.size(); i++) {
      Optional<String> failure = trials.get(i).failure();
      if (failure.isPresent()) {
        terminal.warn("fit " + (i + 1) + " failed: " + failure.get());
      } else if (trials.get(i).heldOutError().isEmpty()) {
        terminal.warn(
            "fit "
                + (i + 1)
                + " has no held-out error: its free run diverged, or the data are too few");
      }
    }
    plot.draw(() -> plots(rows));
  }

  private List<Choice> choices() {
    List<String> specs = kernels.stream().flatMap(list -> KernelList.split(list).stream()).toList();
    List<Choice> choices = new ArrayList<>();
    for (Optional<String> method : either("--method", options.method, methods)) {
      for (Optional<String> kernel : either("--kernel", options.kernel, specs)) {
        for (Optional<String> backend : either("--backend", options.backend, backends)) {
          if (choices.size() == MAX_FITS) {
            throw new InvalidInputException(
                "that makes more than " + MAX_FITS + " fits; name fewer");
          }
          choices.add(
              new Choice(
                  method.orElse(Method.names().get(0)),
                  kernel.orElse(null),
                  backend.orElse(System.getProperty("clmd.backend", "java"))));
        }
      }
    }
    return choices;
  }

  private static List<Optional<String>> either(
      String option, @Nullable String one, List<String> several) {
    if (one != null && !several.isEmpty()) {
      throw new InvalidInputException("give " + option + " or " + option + "s, not both");
    }
    return several.isEmpty()
        ? List.of(Optional.ofNullable(one))
        : several.stream().map(Optional::of).toList();
  }

  private Estimator<?> estimator(Choice choice) {
    options.method = choice.method;
    options.kernel = choice.kernel;
    options.backend = choice.backend;
    return options.estimator(columns);
  }

  private static JsonObject json(Row row) {
    Trial trial = row.trial;
    JsonObject run = new JsonObject();
    run.addProperty("backend", row.choice.backend);
    run.addProperty("method", row.choice.method);
    run.addProperty("kernel", row.kernel());
    run.addProperty("seconds", row.fitted() ? trial.seconds() : null);
    run.addProperty("gramSeconds", row.fitted() ? trial.gramSeconds() : null);
    run.add("allSeconds", row.fitted() ? Formats.json(trial.allSeconds()) : null);
    run.add("stages", row.fitted() ? Formats.json(trial.stageSeconds()) : null);
    run.addProperty("difference", boxed(trial.difference()));
    run.addProperty("heldOutError", boxed(trial.heldOutError()));
    run.addProperty("failure", trial.failure().orElse(null));
    return run;
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }

  private static List<List<String>> results(List<Row> rows) {
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            "fit",
            "method",
            "kernel",
            "backend",
            "time",
            "spread",
            "Gram",
            "difference",
            "held-out error"));
    for (Row row : rows) {
      Trial trial = row.trial;
      table.add(
          List.of(
              Integer.toString(table.size()),
              row.choice.method,
              row.kernel(),
              row.choice.backend,
              row.fitted() ? time(trial.seconds()) : "failed",
              row.fitted() ? spread(trial) : "-",
              row.fitted() ? time(trial.gramSeconds()) : "-",
              share(trial.difference()),
              share(trial.heldOutError())));
    }
    return table;
  }

  private static List<List<String>> stages(List<Row> rows) {
    List<Map<String, Double>> times =
        rows.stream()
            .map(row -> row.fitted() ? row.trial.stageSeconds() : Map.<String, Double>of())
            .toList();
    List<List<String>> table = new ArrayList<>();
    table.add(
        Formats.join(
            List.of("stage"),
            IntStream.rangeClosed(1, rows.size()).mapToObj(i -> "fit " + i).toList()));
    for (String stage : times.stream().flatMap(own -> own.keySet().stream()).distinct().toList()) {
      table.add(
          Formats.join(
              List.of(stage),
              times.stream()
                  .map(
                      own ->
                          Optional.ofNullable(own.get(stage)).map(CompareCommand::time).orElse("-"))
                  .toList()));
    }
    return table;
  }

  private static String time(double seconds) {
    return seconds < 1
        ? String.format(Locale.ROOT, "%.1f ms", 1e3 * seconds)
        : String.format(Locale.ROOT, "%.2f s", seconds);
  }

  private static String spread(Trial trial) {
    double[] all = trial.allSeconds();
    return all.length == 1
        ? "one run"
        : String.format(
            Locale.ROOT,
            "%.0f%% in %d runs",
            100 * (all[all.length - 1] - all[0]) / trial.seconds(),
            all.length);
  }

  private static String share(OptionalDouble value) {
    return value.isPresent() ? String.format(Locale.ROOT, "%.1e", value.getAsDouble()) : "-";
  }

  private static List<Plot> plots(List<Row> rows) {
    Map<String, List<Double>> parts = new LinkedHashMap<>();
    parts.put(
        "Gram",
        rows.stream().map(row -> row.fitted() ? 1e3 * row.trial.gramSeconds() : 0).toList());
    parts.put(
        "the rest",
        rows.stream()
            .map(row -> row.fitted() ? 1e3 * (row.trial.seconds() - row.trial.gramSeconds()) : 0)
            .toList());
    List<String> names =
        IntStream.range(0, rows.size())
            .mapToObj(i -> (i + 1) + ": " + name(rows.get(i), rows))
            .toList();
    List<Double> errors =
        rows.stream().map(row -> row.trial.heldOutError().orElse(Double.NaN)).toList();
    return List.of(
        new BarPlot("Time of a warm fit", names, "ms", parts),
        new BarPlot(
            "Held-out error",
            IntStream.range(0, rows.size())
                .mapToObj(
                    i ->
                        (i + 1)
                            + ": "
                            + (errors.get(i).isNaN()
                                ? "none"
                                : share(rows.get(i).trial.heldOutError())))
                .toList(),
            "RMSE / standard deviation",
            Map.of("error", errors.stream().map(error -> error.isNaN() ? 0 : error).toList())));
  }

  /** Names a fit by what sets it apart from the others. */
  private static String name(Row row, List<Row> rows) {
    return Stream.<Function<Choice, String>>of(
            Choice::method, choice -> String.valueOf(choice.kernel), Choice::backend)
        .filter(part -> rows.stream().map(other -> part.apply(other.choice)).distinct().count() > 1)
        .map(part -> part.apply(row.choice))
        .collect(Collectors.joining(" "));
  }
}
