package org.clmd.core.internal.clean;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.core.internal.signal.Gaps;

/**
 * Finds spikes: a few samples far off a curve that is smooth without them. A step, a kink or a fast
 * decay is still rough when any few samples are taken out, and so is kept.
 *
 * <p>Roughness is a divided difference. Order 2 sees past nearby kinks and spikes, and order 4 past
 * the curvature of a fast signal; either may convict.
 */
final class Spikes {
  /** The most samples in a row that count as a spike. */
  static final int MAX_LENGTH = 3;

  private static final int MAX_ORDER = 4;

  /** Spikes this close hide each other, so they are tried together. */
  private static final int CLUSTER = 7;

  /** For each size from 1, the sets of samples to try, as bits from the first. */
  private static final int[][] PATTERNS =
      IntStream.rangeClosed(1, MAX_LENGTH + 1)
          .mapToObj(
              size ->
                  IntStream.range(0, 1 << CLUSTER)
                      .filter(bits -> bits % 2 == 1 && Integer.bitCount(bits) == size)
                      .filter(bits -> size <= MAX_LENGTH || bits != (1 << size) - 1)
                      .toArray())
          .toArray(int[][]::new);

  /** Normal noise never gets so many deviations out. */
  private static final double BAR = 7;

  /** Taking out the corner of a kink makes it at most 4 times smoother. */
  private static final double SMOOTHER = 5;

  /** With one side unseen, a spike at a run's end must be this many times the least size. */
  private static final double AT_END = 3;

  /** Roughness within this many deviations is the noise's own. */
  private static final double NOISE_BAND = 2.5;

  /** A median of n differences is unsure; the bar rises by this over n. */
  private static final double FEW = 10;

  /** How many samples on each side give the usual roughness. */
  private static final int NOISE_REACH = 24;

  /** Fewer samples do not show what is usual. */
  private static final int LEAST_SAMPLES = 10;

  private final Series series;
  private final BitSet found;

  /** The stretch between gaps that is searched. */
  private final int from;

  private final int to;

  /** The samples round a pattern that remain, and a stencil of them with one suspect. */
  private final int[] kept = new int[CLUSTER + 3 * MAX_ORDER];

  private final int[] stencil = new int[MAX_ORDER + 1];

  private Spikes(Series series, BitSet found, int from, int to) {
    this.series = series;
    this.found = found;
    this.from = from;
    this.to = to;
  }

  static BitSet find(Series series) {
    BitSet found = new BitSet();
    double[] times = series.times;
    double shortest = Double.POSITIVE_INFINITY;
    for (int k = 1; k < times.length; k++) {
      shortest = times[k] - times[k - 1] < shortest ? times[k] - times[k - 1] : shortest;
    }
    double quantum = series.quantum();
    for (int from = 0, to = 1; to <= times.length; to++) {
      if (to == times.length
          || (times[to] - times[to - 1] > Gaps.RATIO * shortest
              && Gaps.after(k -> times[k], times.length, to - 1))) {
        if (to - from >= LEAST_SAMPLES) {
          new Spikes(series, found, from, to).search(new Screen(series, quantum, from, to));
        }
        from = to;
      }
    }
    return found;
  }

  /** Tries small sets everywhere before larger ones, so that no sound sample goes with a spike. */
  private void search(Screen screen) {
    List<Suspect> suspects = new ArrayList<>();
    screen.suspects().forEach(k -> suspects.add(new Suspect(k, screen.least(k))));
    for (int[] patterns : PATTERNS) {
      for (Suspect suspect : suspects) {
        for (int order = 2; order <= MAX_ORDER && !found.get(suspect.k); order += 2) {
          suspect.examine(patterns, order);
        }
      }
    }
  }

  /** A sample at which a spike of at least a given size may begin. */
  private final class Suspect {
    private final int k;
    private final double least;
    private final double[] noises = {Double.NaN, Double.NaN};

    Suspect(int k, double least) {
      this.k = k;
      this.least = least;
    }

    void examine(int[] patterns, int order) {
      if (followsOn(order)) {
        return;
      }
      for (int pattern : patterns) {
        if (convicts(pattern, order) && !isReal(pattern)) {
          for (int bits = pattern; bits != 0; bits &= bits - 1) {
            found.set(k + Integer.numberOfTrailingZeros(bits));
          }
          return;
        }
      }
    }

    /**
     * Returns whether an input causes the move, or it is at an end of a signal that often steps.
     */
    private boolean isReal(int pattern) {
      int end = k + Integer.SIZE - Integer.numberOfLeadingZeros(pattern);
      if (k == from || end == to) {
        return Causes.stepsNearby(series, k, series.step(k == from ? end : k))
            || (k == from ? Causes.decays(series, end, to) : Causes.explainJump(series, k));
      }
      return Causes.explainJump(series, k) || Causes.explainJump(series, k + 1);
    }

    /** Returns whether the sample lies where those before it lead. */
    private boolean followsOn(int order) {
      int at = k;
      for (int s = order; s >= 0; s--, at = found.previousClearBit(at - 1)) {
        if (at < from) {
          return false;
        }
        stencil[s] = at;
      }
      return series.distance(stencil, order, order) < least / 2;
    }

    private double noise(int order) {
      if (Double.isNaN(noises[order / 2 - 1])) {
        int first = Math.max(from, k - NOISE_REACH);
        int last = Math.min(to, k + NOISE_REACH);
        noises[order / 2 - 1] =
            series.typicalRoughness(first, last, order) * (1 + FEW / (last - first));
      }
      return noises[order / 2 - 1];
    }

    private boolean convicts(int pattern, int order) {
      int end = k + Integer.SIZE - Integer.numberOfLeadingZeros(pattern);
      int count = end > to ? 0 : gather(end, pattern, order);
      if (count <= order + 1) {
        return false;
      }
      double weakest = Double.POSITIVE_INFINITY;
      for (int bits = pattern; bits != 0 && weakest > 0; bits &= bits - 1) {
        weakest = Math.min(weakest, offset(k + Integer.numberOfTrailingZeros(bits), count, order));
      }
      double left = 0;
      for (int s = 0; s + order < count && weakest > SMOOTHER * left; s++) {
        left = Math.max(left, series.roughness(kept, s, order));
      }
      if (weakest <= SMOOTHER * left) {
        return false;
      }
      double noise = noise(order);
      return weakest > BAR * Math.max(noise, left - NOISE_BAND * noise);
    }

    /**
     * Lists the samples that remain within the pattern, and {@code order} on each side. At a run's
     * end, the other side gives more.
     */
    private int gather(int end, int pattern, int order) {
      int first = k;
      int wanted = 2 * order - Math.min(order, to - end);
      int taken = 0;
      for (; taken < wanted && found.previousClearBit(first - 1) >= from; taken++) {
        first = found.previousClearBit(first - 1);
      }
      int count = 0;
      int beyond = Math.max(order, 2 * order - taken);
      for (int at = first; at < to && beyond > 0; at++) {
        if (!found.get(at) && (at < k || at >= end || (pattern >> (at - k) & 1) == 0)) {
          kept[count++] = at;
          beyond -= at >= end ? 1 : 0;
        }
      }
      return count;
    }

    /**
     * Returns the roughness that a sample adds among the nearest that remain. It is 0 if the sample
     * lies near their curve, or repeats one beside it, as those of a slow sensor do.
     */
    private double offset(int sample, int count, int order) {
      int before = 0;
      while (before < count && kept[before] < sample) {
        before++;
      }
      if ((before > 0 && series.change(kept[before - 1], sample) == 0)
          || (before < count && series.change(kept[before], sample) == 0)) {
        return 0;
      }
      int first = Math.max(0, Math.min(count - order, before - order / 2));
      for (int s = 0; s <= order; s++) {
        int place = first + s;
        stencil[s] = place == before ? sample : kept[place < before ? place : place - 1];
      }
      return series.distance(stencil, order, before - first)
              > (before == 0 || before == count ? AT_END * least : least)
          ? series.roughness(stencil, 0, order)
          : 0;
    }
  }
}
