package org.clmd.core.internal.integrate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.signal.Noise;

/**
 * Chooses how long a window lasts: long enough for the plant to move, and to move well past the
 * noise.
 */
public final class WindowLength {
  private static final int MIN_STEPS = 8;

  /** A window needs a reading for each of its equations, even of a slow sensor. */
  private static final int MIN_READINGS = Frame.MAX_TESTS;

  private static final int MAX_STEPS = 2048;
  private static final int MAX_RUNS = 256;
  private static final int PROBES_PER_RUN = 2048;

  /**
   * Mean squared changes over a window, in variances of the state: the least wanted, and the most
   * useful.
   */
  private static final double MOVED = 0.25;

  private static final double SATURATED = 1;

  /** How many times the noise's variance every state's mean squared change should be. */
  private static final double CLEAR_OF_NOISE = 200;

  private WindowLength() {}

  public static double choose(Trajectories data, Scaling scaling) {
    List<Trajectory> runs = some(data);
    double[] steps = runs.stream().mapToDouble(WindowLength::typicalStep).toArray();
    double step = Noise.median(steps.clone());
    double longest =
        runs.stream()
            .mapToDouble(run -> run.time(run.size() - 1) - run.time(0))
            .max()
            .orElseThrow();
    int[] moving =
        IntStream.range(0, scaling.size()).filter(i -> scaling.factor()[i] != 0).toArray();
    double[] noise =
        Arrays.stream(moving).mapToDouble(i -> scaling.factor()[i] * Noise.of(runs, i)).toArray();
    int count = Math.max(MIN_STEPS, MIN_READINGS * readingInterval(runs));
    for (; count < MAX_STEPS && 2 * count * step < longest; count = count * 4 / 3) {
      double duration = count * step;
      double[] motion =
          Arrays.stream(moving)
              .mapToDouble(i -> motion(runs, steps, i, duration) * Math.pow(scaling.factor()[i], 2))
              .toArray();
      double fastest =
          IntStream.range(0, motion.length)
              .mapToDouble(i -> motion[i] - 2 * noise[i] * noise[i])
              .max()
              .orElse(SATURATED);
      boolean clear =
          IntStream.range(0, motion.length)
              .allMatch(i -> motion[i] >= CLEAR_OF_NOISE * noise[i] * noise[i]);
      if (fastest >= SATURATED || (fastest >= MOVED && clear)) {
        break;
      }
    }
    return count * step;
  }

  /** Returns the steps from one reading to the next of the slowest sensor. */
  private static int readingInterval(List<Trajectory> runs) {
    double longest = 1;
    for (int i = 0; i < runs.get(0).stateCount(); i++) {
      DoubleStream.Builder intervals = DoubleStream.builder();
      for (Trajectory run : runs) {
        for (int k = 1, last = 0; k < Math.min(run.size(), PROBES_PER_RUN); k++) {
          if (run.measured(k, i)) {
            intervals.add(k - last);
            last = k;
          }
        }
      }
      longest = Math.max(longest, Noise.median(intervals.add(1).build().toArray()));
    }
    return (int) longest;
  }

  /** Returns the median time between samples. */
  public static double typicalStep(Trajectories data) {
    return Noise.median(some(data).stream().mapToDouble(WindowLength::typicalStep).toArray());
  }

  private static List<Trajectory> some(Trajectories data) {
    int stride = (data.size() - 1) / MAX_RUNS + 1;
    return IntStream.iterate(0, r -> r < data.size(), r -> r + stride).mapToObj(data::get).toList();
  }

  private static double typicalStep(Trajectory run) {
    int stride = run.size() / PROBES_PER_RUN + 1;
    return Noise.median(
        Dense.tabulate(
            (run.size() - 2) / stride + 1, p -> run.time(p * stride + 1) - run.time(p * stride)));
  }

  /** Returns the mean squared change of state i over the duration. */
  private static double motion(List<Trajectory> runs, double[] steps, int i, double duration) {
    double sum = 0;
    double count = 0;
    for (int r = 0; r < runs.size(); r++) {
      Trajectory run = runs.get(r);
      int lag = (int) Math.max(1, Math.min(run.size() - 1, Math.round(duration / steps[r])));
      int stride = run.size() / PROBES_PER_RUN + 1;
      for (int k = 0; k + lag < run.size(); k += stride) {
        double change = run.state(k + lag, i) - run.state(k, i);
        sum += stride * change * change;
        count += stride;
      }
    }
    return sum / count;
  }
}
