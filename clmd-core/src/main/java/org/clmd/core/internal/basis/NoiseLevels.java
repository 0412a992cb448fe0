package org.clmd.core.internal.basis;

import java.util.Arrays;
import org.clmd.core.internal.algebra.Dense;

/**
 * Independent white noises, in standardised units.
 *
 * @param process for each state, the variance that it gains in a window
 * @param sensors for each output, the variance of a reading
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record NoiseLevels(double[] process, double[] sensors) {
  /** Below this variance, the filter's covariance would be lost in rounding. */
  public static final double LEAST = 1e-12;

  /**
   * From this memory on, hidden states get no process noise. A fit would rescale them until the
   * least of it steered the run.
   */
  private static final int UNAIDED = 256;

  public NoiseLevels {
    sensors = Arrays.stream(sensors).map(variance -> Math.max(LEAST, variance)).toArray();
  }

  /**
   * Returns these sensors with just the process noise that makes a filter forget a reading in about
   * this many steps. The longer that is, the nearer the filter is to a free run.
   *
   * @param step the time between samples, in windows
   */
  public NoiseLevels withMemory(Structure structure, double steps, double step) {
    double mean = Arrays.stream(sensors).average().orElseThrow();
    return new NoiseLevels(
        Dense.tabulate(
            structure.order(),
            i ->
                structure.equations().get(i).terms().isEmpty()
                        || (structure.hidden() && steps >= UNAIDED)
                    ? 0
                    : (structure.hidden() ? mean : sensors[i % sensors.length])
                        / (steps * steps * step)),
        sensors);
  }
}
