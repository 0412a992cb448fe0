package org.clmd.core.internal.simd;

/** The Gram core's innermost loop for exponential profiles: argument, exp and sums in one pass. */
public interface Sweep {
  /** The largest exponent that a dot-product sweep may meet. */
  double MAX_EXPONENT = 700;

  /** What a sweep is compiled for. A radial sweep needs a negative rate. */
  record Shape(boolean radial, int dimension, int channels, boolean mirrored) {}

  /**
   * Evaluates k[q] = exp(rate · argument(x, y_q)) and does {@link Loops#laneDots} of k with each
   * channel's weights, channel after channel from {@code at}. If mirrored, adds own[c] · k to
   * mirror[c].
   */
  void run(
      double rate,
      double[] x,
      double[] own,
      PointBlock block,
      double[][] weights,
      double[][] mirror,
      double[] out,
      int at);
}
