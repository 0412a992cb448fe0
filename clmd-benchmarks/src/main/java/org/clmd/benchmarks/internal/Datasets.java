package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.api.WeightedSamples;
import org.clmd.core.model.Plant;
import org.clmd.examples.internal.Plants;
import org.clmd.examples.internal.Recorder;
import org.clmd.quadrature.Quadratures;

/** Seeded data of any size. */
final class Datasets {
  private Datasets() {}

  /** Records a chain of n damped, nonlinear lags with m inputs. */
  static Trajectories chain(int trajectories, int samples, int n, int m) {
    Plant chain =
        Plant.of(
            Signals.of(n, m),
            (x, u, rate) ->
                Arrays.setAll(
                    rate, i -> Math.sin(x[(i + 1) % n]) - 2 * x[i] + (m == 0 ? 0 : u[i % m])));
    return new Recorder(chain, (samples - 1) / 10.0, 0.1, 1, 3)
        .record(
            Recorder.halton(trajectories, DoubleStream.generate(() -> 1).limit(n).toArray()), 1);
  }

  /** Records the paper's Duffing oscillator in runs of 61 samples over one second. */
  static Trajectories duffing(int trajectories, long seed) {
    return new Recorder(Plants.DUFFING, 1, 1.0 / 60, -1, 1)
        .record(Recorder.halton(trajectories, 3, 3), seed);
  }

  /** Returns the samples with Simpson's weights, times some of the channels of [1; u]. */
  static WeightedSamples weighted(Trajectories data, int firstChannel, int endChannel) {
    List<double[]> points = new ArrayList<>();
    Matrix weights = Matrix.zeros(Math.toIntExact(data.sampleCount()), endChannel - firstChannel);
    int[] starts = new int[data.size() + 1];
    for (int g = 0; g < data.size(); g++) {
      Trajectory run = data.get(g);
      double[] simpson = Quadratures.simpson().weights(run.times());
      for (int k = 0; k < run.size(); k++) {
        for (int c = firstChannel; c < endChannel; c++) {
          weights.set(
              points.size(), c - firstChannel, simpson[k] * (c == 0 ? 1 : run.input(k, c - 1)));
        }
        points.add(run.state(k));
      }
      starts[g + 1] = points.size();
    }
    return new WeightedSamples(Matrix.of(points.toArray(double[][]::new)), weights, starts);
  }

  static Path write(Trajectories data, Path path) throws IOException {
    try (Writer out = Files.newBufferedWriter(path)) {
      out.write(header(data.signals()));
      write(data, "", out);
    }
    return path;
  }

  static String header(Signals signals) {
    return "trajectory,t,"
        + String.join(",", signals.states())
        + ","
        + String.join(",", signals.inputs())
        + "\n";
  }

  static void write(Trajectories data, String prefix, Writer out) throws IOException {
    for (Trajectory run : data) {
      for (int k = 0; k < run.size(); k++) {
        out.write(
            DoubleStream.concat(Arrays.stream(run.state(k)), Arrays.stream(run.input(k)))
                .mapToObj(Double::toString)
                .collect(
                    Collectors.joining(",", prefix + run.name() + "," + run.time(k) + ",", "\n")));
      }
    }
  }
}
