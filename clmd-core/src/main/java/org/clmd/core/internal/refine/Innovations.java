package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.NoiseLevels;

/** Running sums of whitened innovations: how large they are, and how far from white. */
final class Innovations {
  /** The lengths of the batches whose means show slow errors. */
  private static final int[] BATCHES = {4, 16, 64};

  /** A batch length counts only if there are this many batches to average. */
  private static final int MIN_BATCHES = 12;

  private final double[] squares;
  private final double[] counts;
  private final double[][] open;
  private final double[] batchSquares = new double[BATCHES.length];
  private final double[] batchCounts = new double[BATCHES.length];
  private double logDeterminants;

  Innovations(int outputs) {
    squares = new double[outputs];
    counts = new double[outputs];
    open = new double[outputs][BATCHES.length];
  }

  void add(int o, double weighted) {
    squares[o] += weighted * weighted;
    counts[o]++;
    for (int b = 0; b < BATCHES.length; b++) {
      open[o][b] += weighted;
      if ((long) counts[o] % BATCHES[b] == 0) {
        batchSquares[b] += open[o][b] * open[o][b] / BATCHES[b];
        batchCounts[b]++;
        open[o][b] = 0;
      }
    }
  }

  void addLogDeterminant(double value) {
    logDeterminants += value;
  }

  void merge(Innovations other) {
    Arrays.setAll(squares, o -> squares[o] + other.squares[o]);
    Arrays.setAll(counts, o -> counts[o] + other.counts[o]);
    Arrays.setAll(batchSquares, b -> batchSquares[b] + other.batchSquares[b]);
    Arrays.setAll(batchCounts, b -> batchCounts[b] + other.batchCounts[b]);
    logDeterminants += other.logDeterminants;
  }

  double count() {
    return Arrays.stream(counts).sum();
  }

  /** Returns the mean square, which is 1 where the noise levels are right. */
  double variance() {
    return Math.max(NoiseLevels.LEAST, Arrays.stream(squares).sum() / Math.max(1, count()));
  }

  double variance(int o) {
    return counts[o] > 0 ? squares[o] / counts[o] : 1;
  }

  /** Returns −2 log likelihood for each reading, at the best common scale of the noise levels. */
  double deviance() {
    return Math.log(variance()) + logDeterminants / Math.max(1, count());
  }

  /** Returns how many readings in a row say no more than one independent reading. */
  double correlationLength() {
    double longest = 1;
    for (int b = 0; b < BATCHES.length; b++) {
      if (batchCounts[b] >= MIN_BATCHES) {
        longest = Math.max(longest, batchSquares[b] / batchCounts[b] / variance());
      }
    }
    return longest;
  }
}
