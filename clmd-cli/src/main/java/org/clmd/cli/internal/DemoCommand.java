package org.clmd.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.cli.internal.plot.CurvePlot;
import org.clmd.cli.internal.plot.Figure;
import org.clmd.cli.internal.plot.HeatMap;
import org.clmd.cli.internal.plot.Plot;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.Estimator;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.clmd.examples.internal.Experiment;
import org.clmd.examples.internal.Recorder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description =
        "Reproduces one of the paper's experiments: prints the errors and draws the figures.")
final class DemoCommand implements Task {
  private static final List<double[]> MAP = Recorder.grid(61, 2);

  @Parameters(paramLabel = "duffing|two-link", description = "The experiment.")
  private String name = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the figures (default: clmd-demo).")
  private Path folder = Path.of("clmd-demo");

  @Override
  public void run(Terminal terminal) {
    Experiment experiment =
        switch (name) {
          case "duffing" -> Experiment.duffing();
          case "two-link" -> Experiment.twoLink();
          default ->
              throw new InvalidInputException(
                  "there is no demo '" + name + "'; choose duffing or two-link");
        };
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot make the folder " + folder + "; name another with --out", e);
    }
    Trajectories data = experiment.data().get();
    boolean planar = data.signals().stateCount() == 2;
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("method", planar ? "field error" : "", "path error")));
    List<Plot> maps = new ArrayList<>();
    List<Plot> errors = new ArrayList<>();
    for (Estimator<?> estimator : experiment.methods()) {
      Model model = estimator.progress(terminal::progress).fit(data);
      Prediction path = experiment.path(model);
      rows.add(
          List.of(
              model.method(),
              planar ? error(experiment.fieldError(model)) : "",
              error(experiment.pathError(path))));
      errors.add(errors(model.method() + ": error of indirect prediction", experiment, path));
      if (planar) {
        maps.add(
            new HeatMap(
                model.method() + ": relative field error",
                MAP,
                Experiment.fieldErrors(model, experiment.plant(), experiment.feedback(), MAP)));
      }
    }
    Prediction direct = experiment.directPath(data);
    terminal.line(name + ": " + data.size() + " trajectories, " + data.sampleCount() + " samples");
    terminal.table(rows);
    terminal.line(
        "path error of direct prediction (cldmd): " + error(experiment.pathError(direct)));
    if (planar) {
      draw(terminal, "field-error", maps);
    }
    draw(terminal, "indirect-error", errors);
    draw(
        terminal,
        "direct-prediction",
        List.of(
            paths(experiment, direct),
            errors("cldmd: error of direct prediction", experiment, direct)));
  }

  private static String error(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.2e", value) : "diverged";
  }

  private static Plot errors(String title, Experiment experiment, Prediction path) {
    CurvePlot plot = new CurvePlot(title, "t", "predicted - true");
    double[][] errors = experiment.errors(path);
    for (int i = 0; i < errors.length; i++) {
      plot.line("x" + (i + 1), i, path.times(), errors[i]);
    }
    return plot;
  }

  private static Plot paths(Experiment experiment, Prediction direct) {
    CurvePlot plot = new CurvePlot("cldmd: direct prediction", "t", "state");
    Prediction truth = experiment.path(experiment.plant());
    for (int i = 0; i < experiment.start().size(); i++) {
      plot.band("x" + (i + 1) + " true", i, truth.times(), Plots.state(truth, i));
      plot.line("x" + (i + 1) + " predicted", i, direct.times(), Plots.state(direct, i));
    }
    return plot;
  }

  private void draw(Terminal terminal, String figure, List<Plot> plots) {
    Path path = folder.resolve(name + "-" + figure + ".png");
    new Figure(plots, plots.size()).write(path);
    terminal.line("wrote " + path);
  }
}
