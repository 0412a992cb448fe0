package org.clmd.benchmarks.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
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
    header("Test", "Score", "auto", "ARX");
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
          0,
          0);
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
        50,
        0);
    score("Silverbox, arrow", "RMSE, mV", 1e3, training, reader.rows(100, 40575).read(file), 50, 0);
  }

  private void tanks(Path file) {
    DataReader reader = DataReader.of().states("y1", "y2").inputs("u").dt(4).hold(true);
    score(
        "Two tanks",
        "RMSE of each level",
        1,
        reader.rows(0, 3750).read(file),
        reader.rows(3750, 7500).read(file),
        0,
        0);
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
        0,
        steps);
  }

  /** Takes the samples that set the start and the steps ahead; 0 leaves either to the default. */
  private void score(
      String test,
      String unit,
      double factor,
      Trajectories training,
      Trajectories data,
      int skip,
      int horizon) {
    Validator validator = Validator.of(Clmd.fit(training));
    validator = skip == 0 ? validator : validator.skip(skip);
    Validation result = (horizon == 0 ? validator : validator.horizon(horizon)).validate(data);
    double[] linear =
        Arx.fit(training, data.signals().stateCount(), horizon).rmse(data.list(), horizon);
    row(
        test,
        unit,
        result.failure().isPresent()
            ? "diverged"
            : list(result.rmse().values().stream().map(rmse -> factor * rmse), "%.3g")
                + " ("
                + list(result.fitPercent().values().stream(), "%.1f%%")
                + ")",
        list(Arrays.stream(linear).mapToObj(rmse -> factor * rmse), "%.3g"));
  }

  private static String list(Stream<Double> values, String pattern) {
    return values.map(value -> format(pattern, value)).collect(Collectors.joining(", "));
  }
}
