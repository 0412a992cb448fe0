package org.clmd.benchmarks.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Plant;
import org.clmd.examples.internal.Axis;
import org.clmd.io.DataReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "measured",
    description =
        "Scores the automatic estimator on measurements of real plants; docs/measured.md lists the files.")
final class MeasuredReport extends Report {
  private static final List<String> SWINGS = List.of("ddp", "direct_collocation", "ilqr");
  private static final double HORIZON = 0.5;

  @Parameters(
      paramLabel = "FOLDER",
      description = "The folder that holds silverbox/, two-tanks/ and pendulum/.")
  private Path measured = Path.of("");

  MeasuredReport() {
    super("measured");
  }

  @Override
  void measure() {
    header("Test", "Score", "auto", "Linear least squares");
    silverbox(measured.resolve("silverbox/SNLS80mV.csv"));
    tanks(measured.resolve("two-tanks/Tank2.mat"));
    SWINGS.forEach(this::pendulum);
    for (double quantum : new double[] {1e-7, 1e-5}) {
      score(
          format("Simulated axis, %.1f µm encoder", 1e6 * quantum),
          "RMSE, mm",
          1e3,
          Clmd.secondOrder(Axis.record(1, quantum)),
          Axis.record(2, quantum),
          validator -> validator);
    }
  }

  private void silverbox(Path file) {
    DataReader reader = DataReader.of().states("V2").inputs("V1").dt(0.0016384);
    Trajectories training = Clmd.secondOrder(reader.rows(40650, 105712).read(file));
    score(
        "Silverbox, multisine",
        "RMSE, mV",
        1e3,
        training,
        reader.rows(105712, 127400).read(file),
        validator -> validator.skip(50));
    score(
        "Silverbox, arrow",
        "RMSE, mV",
        1e3,
        training,
        reader.rows(100, 40575).read(file),
        validator -> validator.skip(50));
  }

  private void tanks(Path file) {
    DataReader reader = DataReader.of().states("y1", "y2").inputs("u").dt(4).hold(true);
    score(
        "Two tanks",
        "RMSE of each level",
        1,
        reader.rows(0, 3750).read(file),
        reader.rows(3750, 7500).read(file),
        validator -> validator);
  }

  private void pendulum(String held) {
    DataReader reader = DataReader.of().states("position", "velocity").inputs("torque");
    Function<String, Path> file = name -> measured.resolve("pendulum/" + name + ".csv");
    Trajectories test = reader.read(file.apply(held));
    Trajectory run = test.get(0);
    int steps =
        (int) Math.round(HORIZON * (run.size() - 1) / (run.time(run.size() - 1) - run.time(0)));
    score(
        "Pendulum, " + held,
        "RMSE at 0.5 s, rad and rad/s",
        1,
        reader.read(
            SWINGS.stream().filter(name -> !name.equals(held)).map(file).toArray(Path[]::new)),
        test,
        validator -> validator.horizon(steps));
  }

  private void score(
      String test,
      String unit,
      double factor,
      Trajectories training,
      Trajectories data,
      UnaryOperator<Validator> options) {
    Function<Plant, String> score =
        plant -> {
          Validation result = options.apply(Validator.of(plant)).validate(data);
          return result.failure().isPresent()
              ? "diverged"
              : result.rmse().values().stream()
                      .map(rmse -> format("%.3g", factor * rmse))
                      .collect(Collectors.joining(", "))
                  + result.fitPercent().values().stream()
                      .map(fit -> format("%.1f%%", fit))
                      .collect(Collectors.joining(", ", " (", ")"));
        };
    row(test, unit, score.apply(Clmd.fit(training)), score.apply(linear(training)));
  }

  /** Fits dx/dt = c + A x + B u to the change over each step, by the trapezoid rule. */
  private static Plant linear(Trajectories data) {
    int n = data.signals().stateCount();
    int m = data.signals().inputCount();
    int ahead = data.signals().hold() ? 0 : 1;
    List<Matrix> rows = new ArrayList<>();
    List<Matrix> changes = new ArrayList<>();
    for (Trajectory run : data) {
      rows.add(
          Dense.tabulate(
              run.size() - 1,
              1 + n + m,
              (k, c) ->
                  (run.time(k + 1) - run.time(k))
                      * (c == 0
                          ? 2
                          : c <= n
                              ? run.state(k, c - 1) + run.state(k + 1, c - 1)
                              : run.input(k, c - 1 - n) + run.input(k + ahead, c - 1 - n))
                      / 2));
      changes.add(
          Dense.tabulate(run.size() - 1, n, (k, i) -> run.state(k + 1, i) - run.state(k, i)));
    }
    Matrix solution =
        Dense.leastSquares(Plugins.backend(), Dense.stack(1 + n + m, rows), Dense.stack(n, changes))
            .transpose();
    return Plant.of(
        data.signals(),
        (x, u, rate) ->
            System.arraycopy(
                Dense.times(
                    solution,
                    Dense.tabulate(1 + n + m, c -> c == 0 ? 1 : c <= n ? x[c - 1] : u[c - 1 - n])),
                0,
                rate,
                0,
                n));
  }
}
