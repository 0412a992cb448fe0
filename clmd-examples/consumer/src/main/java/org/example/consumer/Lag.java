package org.example.consumer;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.clmd.kernels.Kernels;

/** Learns dx/dt = −x + u from its step responses, and predicts it under u = −2x. */
public final class Lag {
  private Lag() {}

  private static Trajectory stepResponse(double x0, double u) {
    double[] times = Prediction.grid(0, 1, 0.05);
    double[][] states = new double[times.length][];
    double[][] inputs = new double[times.length][];
    for (int k = 0; k < times.length; k++) {
      states[k] = new double[] {u + (x0 - u) * Math.exp(-times[k])};
      inputs[k] = new double[] {u};
    }
    return Trajectory.of(times, states, inputs);
  }

  public static void main(String[] args) {
    Trajectories data =
        Trajectories.of(
            IntStream.range(0, 30)
                .mapToObj(i -> stepResponse(Math.cos(i), 2 * Math.sin(3 * i)))
                .toList());
    for (Model model :
        List.of(Clmd.fit(data), Clmd.cldmd().rangeKernel(Kernels.exponential(5)).fit(data))) {
      Prediction path =
          model.closeLoop(Feedback.linear(new double[] {-2})).predict(new double[] {1}, 1, 0.1);
      System.out.printf(Locale.ROOT, "%s: x(1) = %.4f%n", model.method(), path.finalState()[0]);
    }
    System.out.println(Plugins.backend().description());
  }
}
