package org.clmd.core;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/** Plants with dead time, hidden states and feed-through, and logs of them. */
final class KnownPlants {
  /** dx/dt = (2 u − x) / 20. */
  static final KnownPlant LAG =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = (2 * u[0] - x[0]) / 20)
          .withRange(new double[] {0}, new double[] {10})
          .withInputRange(new double[] {0}, new double[] {5});

  /** Spong's flexible joint, of which only the link's angle is measured. */
  static final KnownPlant FLEXIBLE =
      KnownPlant.of(
              Signals.of(4, 1),
              (x, u, d) -> {
                double spring = 30 * (x[2] - x[0]);
                d[0] = x[1];
                d[1] = (spring - 5 * Math.sin(x[0]) - 0.2 * x[1]) / 0.5;
                d[2] = x[3];
                d[3] = (u[0] - spring - 0.4 * x[3]) / 0.1;
              })
          .withRange(new double[] {-1, -3, -1, -3}, new double[] {1, 3, 1, 3})
          .withInputRange(new double[] {-4}, new double[] {4})
          .withOutputs(List.of("link"), (x, u, y) -> y[0] = x[0]);

  private KnownPlants() {}

  /** Logs a plant's outputs, with noise, under a held input of random steps. */
  static Trajectories log(Plant plant, double[] x0, int rows, double step, double noise) {
    Random random = new Random(rows);
    int m = plant.signals().inputCount();
    double[] times = Dense.tabulate(rows, k -> k * step);
    double[][] inputs = new double[rows][];
    for (int k = 0; k < rows; k++) {
      inputs[k] = k % 7 == 0 ? random.doubles(m, -2, 2).toArray() : inputs[k - 1];
    }
    Prediction path = plant.closeLoop(ControlLaw.recorded(times, inputs, true)).predict(x0, times);
    int p = plant.outputs().size();
    double[][] outputs =
        IntStream.range(0, rows)
            .mapToObj(path::reading)
            .map(y -> Dense.tabulate(p, i -> y[i] + noise * random.nextGaussian()))
            .toArray(double[][]::new);
    return Trajectories.of(
        Signals.of(plant.outputs(), plant.signals().inputs()).withHold(true),
        List.of(Trajectory.of(times, outputs, inputs)));
  }
}
