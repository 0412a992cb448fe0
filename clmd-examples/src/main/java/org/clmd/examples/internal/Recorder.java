package org.clmd.examples.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * Records seeded open-loop runs as the paper does: each input is a sum of 15 sines, with amplitudes
 * and phases from [−1, 1].
 *
 * @param lowest the least frequency, in radians for each unit of time
 * @param highest the greatest
 */
public record Recorder(Plant plant, double duration, double step, double lowest, double highest) {
  private static final int SINES = 15;

  /** Records one run from each state. */
  public Trajectories record(List<double[]> starts, long seed) {
    Random random = new Random(seed);
    double[] times = Prediction.grid(0, duration, step);
    List<Trajectory> runs = new ArrayList<>();
    for (double[] start : starts) {
      Prediction path =
          plant
              .closeLoop(sines(random))
              .predict(
                  start,
                  times,
                  Integration.defaults().tolerance(1e-11).maxStep(duration / times.length));
      if (path.reason().isPresent()) {
        throw new NumericalException(path.reason().get());
      }
      runs.add(
          Trajectory.of(
              times,
              IntStream.range(0, times.length).mapToObj(path::state).toArray(double[][]::new),
              IntStream.range(0, times.length).mapToObj(path::input).toArray(double[][]::new)));
    }
    return Trajectories.of(runs);
  }

  private ControlLaw sines(Random random) {
    int m = plant.signals().inputCount();
    double[] amplitudes = random.doubles((long) m * SINES, -1, 1).toArray();
    double[] frequencies = random.doubles((long) m * SINES, lowest, highest).toArray();
    double[] phases = random.doubles((long) m * SINES, -1, 1).toArray();
    return ControlLaw.openLoop(
        t -> {
          double[] u = new double[m];
          for (int i = 0; i < amplitudes.length; i++) {
            u[i / SINES] += amplitudes[i] * Math.sin(frequencies[i] * t + phases[i]);
          }
          return u;
        });
  }

  /** Returns the side × side grid over [−half, half]², row by row. */
  public static List<double[]> grid(int side, double half) {
    return IntStream.range(0, side * side)
        .mapToObj(
            k ->
                new double[] {
                  half * (2.0 * (k % side) / (side - 1) - 1),
                  half * (2.0 * Math.floorDiv(k, side) / (side - 1) - 1)
                })
        .toList();
  }

  /** Returns the first points of the Halton sequence, in a box with the given half sides. */
  public static List<double[]> halton(int count, double... halves) {
    var sequence = new org.apache.commons.math3.random.HaltonSequenceGenerator(halves.length);
    return Stream.generate(sequence::nextVector)
        .limit(count)
        .map(
            unit ->
                IntStream.range(0, unit.length)
                    .mapToDouble(i -> halves[i] * (2 * unit[i] - 1))
                    .toArray())
        .toList();
  }
}
