package org.clmd.core.internal.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.signal.Noise;
import org.jspecify.annotations.Nullable;

/** The samples of one signal in one run that are still believed. Its arrays are never changed. */
final class Series {
  /** The median absolute value of a standard normal variable. */
  private static final double NORMAL_MEDIAN = 0.6745;

  final Trajectory run;
  final double[] times;
  final double[] values;

  /** The turn at which the values wrap, or 0. */
  final double period;

  /** Each sample's row in the run, or null if all rows are here. */
  private final int @Nullable [] rows;

  private Series(
      Trajectory run, double[] times, double[] values, int @Nullable [] rows, double period) {
    this.run = run;
    this.times = times;
    this.values = values;
    this.rows = rows;
    this.period = period;
  }

  static Series of(Trajectory run, double[] times, IntToDoubleFunction values) {
    return new Series(run, times, Dense.tabulate(run.size(), values), null, 0);
  }

  /** Returns the measured samples of state i. */
  static Series ofState(Trajectory run, double[] times, int i) {
    Series all = of(run, times, k -> run.state(k, i));
    return run.fullyMeasured() ? all : all.keep(k -> run.measured(k, i));
  }

  Series wrappingAt(double turn) {
    return new Series(run, times, values, rows, turn);
  }

  Series withValues(double[] others) {
    return new Series(run, times, others, rows, 0);
  }

  Series without(BitSet marked) {
    return marked.isEmpty() ? this : keep(k -> !marked.get(k));
  }

  private Series keep(IntPredicate test) {
    int[] kept = IntStream.range(0, size()).filter(test).toArray();
    double[] keptTimes = Dense.tabulate(kept.length, k -> times[kept[k]]);
    double[] keptValues = Dense.tabulate(kept.length, k -> values[kept[k]]);
    Arrays.setAll(kept, k -> row(kept[k]));
    return new Series(run, keptTimes, keptValues, kept, period);
  }

  int size() {
    return values.length;
  }

  int row(int k) {
    return rows == null ? k : rows[k];
  }

  /** Returns the rows of the run that have a sample here. */
  BitSet rows() {
    BitSet set = new BitSet(run.size());
    for (int k = 0; k < size(); k++) {
      set.set(row(k));
    }
    return set;
  }

  /** Returns the change from sample a to sample b, the short way round if the values wrap. */
  double change(int a, int b) {
    double change = values[b] - values[a];
    return period == 0 ? change : change - period * Math.rint(change / period);
  }

  /** Returns the change that leads to sample k. */
  double step(int k) {
    return change(k - 1, k);
  }

  /**
   * Returns the least change between samples if some repeat, as a quantised signal's do, else 0.
   */
  double quantum() {
    double least = Double.POSITIVE_INFINITY;
    boolean repeats = false;
    for (int k = 1; k < size(); k++) {
      double step = Math.abs(values[k] - values[k - 1]);
      repeats |= step == 0;
      least = step > 0 && step < least ? step : least;
    }
    return repeats && Double.isFinite(least) ? least : 0;
  }

  /**
   * Returns the size of the divided difference over samples at[first..first + order], scaled so
   * that white noise keeps its deviation. It is 0 on a polynomial of lower degree.
   */
  double roughness(int[] at, int first, int order) {
    double sum = 0;
    double squares = 0;
    for (int a = first; a <= first + order; a++) {
      double weight = weight(at, first, order, a);
      sum += change(at[first], at[a]) * weight;
      squares += weight * weight;
    }
    return Math.abs(sum) / Math.sqrt(squares);
  }

  /** Returns how far sample at[a] lies from the polynomial through the rest of at[0..order]. */
  double distance(int[] at, int order, int a) {
    double sum = 0;
    for (int b = 1; b <= order; b++) {
      sum += change(at[0], at[b]) * weight(at, 0, order, b);
    }
    return Math.abs(sum / weight(at, 0, order, a));
  }

  private double weight(int[] at, int first, int order, int a) {
    double product = 1;
    for (int b = first; b <= first + order; b++) {
      product *= a == b ? 1 : times[at[a]] - times[at[b]];
    }
    return 1 / product;
  }

  /** Returns the deviation of white noise that has the median roughness of samples from..to − 1. */
  double typicalRoughness(int from, int to, int order) {
    int[] at = new int[to - from];
    Arrays.setAll(at, k -> from + k);
    return Noise.median(Dense.tabulate(at.length - order, k -> roughness(at, k, order)))
        / NORMAL_MEDIAN;
  }

  /**
   * Returns the range of samples from..to − 1 without the given share at each end, from at most
   * {@code probes} of them.
   */
  double spread(int from, int to, double share, int probes) {
    int count = Math.min(probes, to - from);
    double[] sorted =
        Dense.tabulate(count, k -> values[from + (int) ((long) k * (to - from) / count)]);
    Arrays.sort(sorted);
    int cut = (int) (share * count);
    return count == 0 ? 0 : sorted[count - 1 - cut] - sorted[cut];
  }

  /** Returns a value for each row of the run: between samples held or linear, and level beyond. */
  double[] filled(boolean hold) {
    double[] all = new double[run.size()];
    int before = 0;
    for (int r = 0; r < all.length; r++) {
      while (before + 1 < size() && row(before + 1) <= r) {
        before++;
      }
      all[r] = values[before];
      if (!hold && row(before) < r && before + 1 < size()) {
        double share = (run.time(r) - times[before]) / (times[before + 1] - times[before]);
        all[r] += share * (values[before + 1] - values[before]);
      }
    }
    return all;
  }
}
