package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Plant;
import org.clmd.examples.internal.Plants;
import org.clmd.examples.internal.Recorder;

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
        .record(Recorder.halton(trajectories, Dense.tabulate(n, i -> 1)), 1);
  }

  /** Records the paper's Duffing oscillator in runs of 61 samples over one second. */
  static Trajectories duffing(int trajectories, long seed) {
    return new Recorder(Plants.DUFFING, 1, 1.0 / 60, -1, 1)
        .record(Recorder.halton(trajectories, 3, 3), seed);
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
