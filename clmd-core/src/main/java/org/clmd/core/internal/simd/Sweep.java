package org.clmd.core.internal.simd;

import org.clmd.api.WeightedSamples;

/** The Gram core's innermost loop for exponential profiles: argument, exp and sums in one pass. */
public interface Sweep {
  /** The largest exponent that a dot-product sweep may meet. */
  double MAX_EXPONENT = 700;

  /** What a sweep is compiled for. A radial sweep needs a negative rate. */
  record Shape(boolean radial, int dimension, int channels, boolean mirrored) {}

  /**
   * For each of {@code count} rows x from {@code first}, evaluates k[q] = exp(rate · argument(x,
   * y_q)) and writes {@link Loops#laneDots} of k with each channel's weights, one after another. If
   * mirrored, adds k times the row's own weight c to mirror[c].
   */
  void run(
      double rate,
      WeightedSamples rows,
      int first,
      int count,
      PointBlock block,
      double[][] weights,
      double[][] mirror,
      double[] out);
}
