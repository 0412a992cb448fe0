package org.clmd.core.model;

import java.util.Arrays;

/**
 * Says when a run has diverged: once a state has moved many times its typical size.
 *
 * <p>A plant that gives no typical sizes may simply be a large one. Unless the caller set a bound,
 * its run has diverged only if it is far out and its growth is still exponential.
 */
final class Bounds {
  private static final double DEFAULT = 1e6;

  /** No physical quantity is this large, and its square is still finite. */
  private static final double OVERFLOW = 1e60;

  /** Tenfold growth is timed from here on, so that the rate is known on reaching the default. */
  private static final double WATCHED = 1e3;

  /**
   * From one tenfold growth to the next, the rate of t^k falls below this share, for k up to 10.
   */
  private static final double SLOWING = 0.8;

  /** A start nearer zero than this says nothing of a plant's sizes. */
  private static final double LEAST_SIZE = 1e-9;

  private final double[] x0;
  private final double[] scales;
  private final double[] turns;
  private final double bound;
  private final boolean sized;
  private final boolean watching;
  private double unit;
  private double markTime = Double.NaN;
  private double markSize = WATCHED / 10;
  private double growth = Double.NaN;

  /** Takes a bound of 0 for the default. */
  Bounds(Plant plant, double[] x0, double bound) {
    Coverage coverage = plant.coverage();
    turns = plant.periods();
    this.x0 = x0.clone();
    scales = coverage.scales();
    sized = !(coverage instanceof Everywhere known) || known.sized();
    double start = Arrays.stream(x0).map(Math::abs).max().orElse(0);
    unit = sized || start < LEAST_SIZE ? 1 : Math.min(1, start);
    watching = !sized && bound == 0;
    this.bound = watching ? OVERFLOW : bound == 0 ? DEFAULT : bound;
  }

  /** Returns the sizes below which errors count absolutely; a controller's states get the least. */
  double[] sizes(int count) {
    double least = Arrays.stream(scales).min().orElseThrow();
    double[] sizes = new double[count];
    Arrays.setAll(sizes, i -> unit * (i < scales.length ? scales[i] : least));
    return sizes;
  }

  /** Returns whether the sizes are only a guess, which a jump in the input may prove too small. */
  boolean mayEnlarge() {
    return !sized && unit < 1 / LEAST_SIZE;
  }

  void enlarge() {
    unit *= WATCHED;
  }

  /** Returns whether a trial state is too far out even to evaluate. */
  boolean absurd(double[] w) {
    return !(distance(w, farthest(w)) <= 1e3 * bound);
  }

  /** Returns the state that has diverged, or -1. Times must not decrease from call to call. */
  int diverged(double t, double[] w) {
    int i = farthest(w);
    double size = distance(w, i);
    if (watching && size >= 10 * markSize && t != markTime) {
      double before = growth;
      growth = Math.log(size / markSize) / (t - markTime);
      markTime = t;
      markSize = size;
      if (size > DEFAULT && growth >= SLOWING * before) {
        return i;
      }
    }
    return size <= bound ? -1 : i;
  }

  private int farthest(double[] w) {
    int farthest = 0;
    double most = 0;
    for (int i = 0; i < x0.length && !Double.isNaN(most); i++) {
      double distance = distance(w, i);
      if (!(distance <= most)) {
        farthest = i;
        most = distance;
      }
    }
    return farthest;
  }

  private double distance(double[] w, int i) {
    // A wheel may turn for ever.
    return turns[i] > 0 && Double.isFinite(w[i])
        ? 0
        : Math.abs(w[i] - x0[i]) / (scales[i] + Math.abs(x0[i]));
  }
}
