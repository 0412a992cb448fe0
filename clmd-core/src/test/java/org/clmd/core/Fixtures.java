package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/** Known plants, seeded data from them, and errors against them. */
final class Fixtures {
  static final Plant DUFFING =
      Plant.of(
          Signals.of(2, 1),
          (x, u, d) -> {
            d[0] = x[1];
            d[1] = x[0] - x[0] * x[0] * x[0] + (2 + Math.sin(x[0])) * u[0];
          });

  /** Under u = -x1 its eigenvalues are -0.25 ± i √2.9375. */
  static final Plant LINEAR =
      Plant.of(
          Signals.of(2, 1),
          (x, u, d) -> {
            d[0] = x[1];
            d[1] = -2 * x[0] - 0.5 * x[1] + u[0];
          });

  static final Plant PENDULUM =
      Plant.of(
          Signals.of(2, 1),
          (x, u, d) -> {
            d[0] = x[1];
            d[1] = -9.81 * Math.sin(x[0]) - 0.2 * x[1] + 2 * u[0];
          });

  static final Feedback DAMPING = Feedback.linear(new double[] {-2, -2});

  private static final Map<String, AutoModel> MODELS = new HashMap<>();

  private Fixtures() {}

  static Trajectories csv(String name) {
    try {
      List<String> lines = Files.readAllLines(Path.of("../data", name + ".csv"));
      int n = (int) lines.get(0).chars().filter(c -> c == 'x').count();
      Map<Double, List<double[]>> runs =
          lines.stream()
              .skip(1)
              .map(
                  line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
              .collect(
                  Collectors.groupingBy(row -> row[0], LinkedHashMap::new, Collectors.toList()));
      return Trajectories.of(
          runs.values().stream()
              .map(
                  rows ->
                      Trajectory.of(
                          rows.stream().mapToDouble(row -> row[1]).toArray(),
                          rows.stream()
                              .map(row -> Arrays.copyOfRange(row, 2, 2 + n))
                              .toArray(double[][]::new),
                          rows.stream()
                              .map(row -> Arrays.copyOfRange(row, 2 + n, row.length))
                              .toArray(double[][]::new)))
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static AutoModel auto(String name) {
    return MODELS.computeIfAbsent(name, key -> Clmd.fit(csv(key)));
  }

  static Trajectory record(Plant plant, ControlLaw law, double[] x0, double[] times) {
    Prediction path =
        plant
            .closeLoop(law)
            .predict(
                x0, times, Integration.defaults().tolerance(1e-12).maxStep(times[1] - times[0]));
    return Trajectory.of(
        times,
        IntStream.range(0, times.length).mapToObj(path::state).toArray(double[][]::new),
        IntStream.range(0, times.length).mapToObj(path::input).toArray(double[][]::new));
  }

  static ControlLaw sines(Random random, int m) {
    double[] p = random.doubles(4L * m, 0, 6).toArray();
    return ControlLaw.openLoop(
        t ->
            Dense.tabulate(
                m,
                j ->
                    Math.sin(p[4 * j] * t + p[4 * j + 1])
                        + Math.cos(p[4 * j + 2] * t + p[4 * j + 3])));
  }

  /** Returns runs of 21 samples over one second, from states within ±range. */
  static Trajectories runs(
      Plant plant, int count, double range, Function<Random, ControlLaw> laws) {
    Random random = new Random(count);
    return Trajectories.of(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    record(
                        plant,
                        laws.apply(random),
                        random.doubles(plant.signals().stateCount(), -range, range).toArray(),
                        Prediction.grid(0, 1, 0.05)))
            .toList());
  }

  static Trajectories runs(Plant plant, int count, double range) {
    return runs(plant, count, range, random -> sines(random, plant.signals().inputCount()));
  }

  static Trajectories map(
      Trajectories data,
      DoubleUnaryOperator time,
      UnaryOperator<double[]> state,
      UnaryOperator<double[]> input) {
    return Trajectories.of(
        data.list().stream()
            .map(
                run ->
                    Trajectory.of(
                        Arrays.stream(run.times()).map(time).toArray(),
                        IntStream.range(0, run.size())
                            .mapToObj(run::state)
                            .map(state)
                            .toArray(double[][]::new),
                        IntStream.range(0, run.size())
                            .mapToObj(run::input)
                            .map(input)
                            .toArray(double[][]::new)))
            .toList());
  }

  /** Returns the 9 × 9 grid over [-2, 2]². */
  static List<double[]> grid() {
    return IntStream.range(0, 81)
        .mapToObj(k -> new double[] {0.5 * (k % 9) - 2, 0.5 * Math.floorDiv(k, 9) - 2})
        .toList();
  }

  /** Returns the largest error on the grid over the largest true rate. */
  static double fieldError(UnaryOperator<double[]> field, Plant truth) {
    double error = 0;
    double size = 0;
    for (double[] x : grid()) {
      double[] exact = truth.closeLoop(DAMPING).field(x);
      double[] got = field.apply(x);
      error = Math.max(error, Math.hypot(got[0] - exact[0], got[1] - exact[1]));
      size = Math.max(size, Math.hypot(exact[0], exact[1]));
    }
    return error / size;
  }

  static double fieldError(Plant model, Plant truth) {
    return fieldError(model.closeLoop(DAMPING)::field, truth);
  }

  static void assertClose(double[][] actual, double[][] expected, double tolerance) {
    double[] wanted = Matrix.of(expected).data();
    assertThat(Matrix.of(actual).data())
        .containsExactly(
            wanted, within(tolerance * Arrays.stream(wanted).map(Math::abs).max().orElseThrow()));
  }

  static void assertClose(double[] actual, double[] expected, double tolerance) {
    assertClose(new double[][] {actual}, new double[][] {expected}, tolerance);
  }
}
