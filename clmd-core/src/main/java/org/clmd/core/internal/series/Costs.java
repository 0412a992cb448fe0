package org.clmd.core.internal.series;

import org.clmd.api.WeightedSamples;

/**
 * Rough times of one pass, in nanoseconds on one core with SIMD. Only their ratios matter. They are
 * fixed, and not measured as a fit runs, so that a fit can be repeated exactly.
 *
 * @param pairs the time of the sum over pairs, by the Java backend
 * @param setup what a series costs however short it is
 * @param perTerm what each of its terms adds
 */
record Costs(double pairs, double setup, double perTerm) {
  /** An exponential and its sums, and what each coordinate or channel adds. */
  private static final double PAIR = 0.3;

  private static final double PAIR_OPERAND = 0.03;

  /** One term at one sample, and what each channel adds. */
  private static final double TERM = 0.04;

  private static final double TERM_CHANNEL = 0.05;

  /** A multiply-add within a matrix product. */
  private static final double PRODUCT = 0.03;

  /** An entry of F, which is written and read back. */
  private static final double ENTRY = 1;

  /** Finding the cloud: a fixed part, and then n² for each sample and n³ for the axes. */
  private static final double SETUP = 1e5;

  private static final double SETUP_OPERATION = 2;

  /** A Gram matrix, or half of one. */
  static Costs gram(WeightedSamples rows, WeightedSamples columns, boolean half) {
    double p = rows.points().rows();
    double q = columns.points().rows();
    double g = rows.groupCount();
    double h = columns.groupCount();
    int n = rows.points().columns();
    int channels = rows.weights().columns();
    double share = half ? 0.5 : 1;
    return new Costs(
        share * p * q * pair(n, channels),
        setup(Math.max(p, q), n),
        share * ((p + q) * term(channels) + channels * ((g + h) * ENTRY + g * h * PRODUCT)));
  }

  /** A superposition, which passes over each pair once but writes for each. */
  static Costs superposition(WeightedSamples samples, int outputs) {
    double p = samples.points().rows();
    double groups = samples.groupCount();
    int n = samples.points().columns();
    int channels = samples.weights().columns();
    return new Costs(
        p * p * pair(n, channels) + p * groups * channels * outputs * PRODUCT,
        setup(p, n),
        p * (term(channels) + TERM + channels * outputs * PRODUCT) + channels * groups * ENTRY);
  }

  private static double pair(int n, int channels) {
    return PAIR + (n + channels) * PAIR_OPERAND;
  }

  private static double term(int channels) {
    return TERM + channels * TERM_CHANNEL;
  }

  private static double setup(double samples, int n) {
    return SETUP + SETUP_OPERATION * (samples + 8 * n) * (n + 2) * (n + 2);
  }
}
