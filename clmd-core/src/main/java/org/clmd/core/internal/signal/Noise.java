package org.clmd.core.internal.signal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/** Estimates the white noise on a smooth signal. */
public final class Noise {
  private static final int MAX_PROBES = 4096;

  /** The median absolute value of a standard normal variable. */
  private static final double NORMAL_MEDIAN = 0.6745;

  private Noise() {}

  /**
   * Returns the noise's standard deviation on state i, from differences of high order or from its
   * quantum.
   */
  public static double of(Trajectory run, int i) {
    int order = Math.min(10, run.size() / 2);
    if (order < 3) {
      return 0;
    }
    int places = run.size() - order;
    int stride = (places - 1) / MAX_PROBES + 1;
    double white =
        median(
                Dense.tabulate(
                    (places - 1) / stride + 1,
                    p -> Math.abs(difference(run, i, p * stride, order))))
            / NORMAL_MEDIAN;
    return Math.max(white, quantum(run, i) / Math.sqrt(12));
  }

  /** Returns the median of that over the beginnings of the first few runs. */
  public static double of(List<Trajectory> runs, int i) {
    return median(
        runs.stream()
            .limit(16)
            .mapToDouble(run -> of(run.slice(0, Math.min(run.size(), 1 << 14)), i))
            .toArray());
  }

  /** Returns a divided difference, scaled to have the variance of the noise. */
  private static double difference(Trajectory run, int i, int first, int order) {
    double span = run.time(first + order) - run.time(first);
    double sum = 0;
    double squares = 0;
    for (int a = first; a <= first + order; a++) {
      double product = 1;
      for (int b = first; b <= first + order; b++) {
        product *= a == b ? 1 : (run.time(a) - run.time(b)) / span;
      }
      sum += (run.state(a, i) - run.state(first, i)) / product;
      squares += 1 / (product * product);
    }
    return Double.isFinite(squares) ? sum / Math.sqrt(squares) : 0;
  }

  /**
   * Returns the least change between samples if small changes are multiples of it, or else 0. A
   * slow staircase is flat nearly everywhere, so differences miss its error.
   */
  private static double quantum(Trajectory run, int i) {
    double[] changes =
        IntStream.range(1, run.size())
            .mapToDouble(k -> Math.abs(run.state(k, i) - run.state(k - 1, i)))
            .filter(c -> c > 0)
            .toArray();
    double least = Arrays.stream(changes).min().orElse(0);
    long small = Arrays.stream(changes).filter(c -> c < 8 * least).count();
    long whole =
        Arrays.stream(changes)
            .filter(c -> c < 8 * least && Math.abs(c / least - Math.rint(c / least)) < 0.1)
            .count();
    boolean ramp =
        changes.length == run.size() - 1 && Arrays.stream(changes).allMatch(c -> c < 1.5 * least);
    return whole >= 5 && whole > 0.9 * small && !ramp ? least : 0;
  }

  /** Returns the median, and reorders the values. */
  public static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
