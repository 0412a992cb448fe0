package org.clmd.benchmarks.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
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
    int ahead = data.signals().hold() ? 0 : 1;
    List<double[]> rows = new ArrayList<>();
    List<double[]> changes = new ArrayList<>();
    for (Trajectory run : data) {
      for (int k = 0; k + 1 < run.size(); k++) {
        double[] ends =
            MathArrays.ebeAdd(
                terms(run.state(k), run.input(k)), terms(run.state(k + 1), run.input(k + ahead)));
        rows.add(MathArrays.scale((run.time(k + 1) - run.time(k)) / 2, ends));
        changes.add(MathArrays.ebeSubtract(run.state(k + 1), run.state(k)));
      }
    }
    RealMatrix solution =
        new SingularValueDecomposition(new Array2DRowRealMatrix(rows.toArray(double[][]::new)))
            .getSolver()
            .solve(new Array2DRowRealMatrix(changes.toArray(double[][]::new)));
    return Plant.of(
        data.signals(),
        (x, u, rate) -> System.arraycopy(solution.preMultiply(terms(x, u)), 0, rate, 0, n));
  }

  private static double[] terms(double[] x, double[] u) {
    return MathArrays.concatenate(new double[] {1}, x, u);
  }
}
