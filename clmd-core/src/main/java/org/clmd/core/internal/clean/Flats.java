package org.clmd.core.internal.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Judges the stretches in which a reading does not change. A plant may truly rest, so one is set
 * aside only on evidence: the sensor's noise vanishes, the reading jumps when it resumes, or it
 * runs into its extreme and out again at full speed.
 */
final class Flats {
  /** Shorter repeats are harmless. */
  private static final int LEAST_LENGTH = 5;

  /** How many samples beside a stretch show how the sensor behaves. */
  private static final int SIDE = 16;

  private static final int LEAST_SIDE = 6;

  /** The chance of the repeats, given the noise beside them, must be below e to minus this. */
  private static final double SURPRISE = 18;

  /** A jump is this many times the change from step to step beside it. */
  private static final double JUMP = 5;

  /** A stuck stretch is this many times as long as the repeats beside it, as of a slow sensor. */
  private static final double LONGER = 3;

  /**
   * Leaving a rest, the second step is at most 3/7 of the fourth; leaving a clip, they are alike.
   */
  private static final double FULL_SPEED = 0.7;

  /** Numbers are often written to six digits, and the last may then flip by this share. */
  private static final double LAST_DIGIT = 1e-5;

  /** The share of readings, spikes among them, that may lie beyond a clip. */
  private static final double BEYOND = 0.01;

  /** A sensor has two limits; the search for them is bounded so that the time stays linear. */
  private static final int MAX_LEVELS = 32;

  final BitSet stuck = new BitSet();
  final BitSet clipped = new BitSet();

  private final Series series;
  private final double quantum;
  private final Map<Double, Boolean> extremes = new HashMap<>();
  private final Set<Double> limits = new HashSet<>();

  Flats(Series series) {
    this.series = series;
    quantum = series.quantum();
    double[] values = series.values;
    for (int from = 0, to = 1; from < values.length; from = to++) {
      while (to < values.length && values[to] == values[from]) {
        to++;
      }
      if (to - from >= LEAST_LENGTH) {
        judge(from, to);
      }
    }
    for (double limit : limits) {
      for (int k = 0; k < values.length; k++) {
        if (values[k] == limit) {
          clipped.set(k);
        }
      }
    }
    stuck.andNot(clipped);
  }

  /** Takes back the findings on samples that are known to be sound. */
  void acquit(IntPredicate sound) {
    for (BitSet found : List.of(stuck, clipped)) {
      Arrays.stream(found.stream().filter(sound).toArray()).forEach(found::clear);
    }
  }

  /** The samples next to a stretch; step(1) leads out of it. */
  private final class Side {
    private final int edge;
    private final int direction;
    private final int count;

    Side(int edge, int direction) {
      this.edge = edge;
      this.direction = direction;
      count = Math.min(SIDE, direction < 0 ? edge : series.size() - 1 - edge);
    }

    boolean exists() {
      return count >= LEAST_SIDE;
    }

    double move(int s) {
      return series.change(edge + direction * (s - 1), edge + direction * s);
    }

    double step(int s) {
      return Math.abs(move(s));
    }

    /**
     * Returns the width of a level. A rounded slope is as rough as noise, so where the steps go one
     * way and are multiples of the least, that counts double.
     */
    double levelWidth() {
      double[] moves =
          IntStream.rangeClosed(1, count)
              .mapToDouble(this::move)
              .filter(move -> move != 0)
              .toArray();
      double least = Arrays.stream(moves).map(Math::abs).min().orElse(0);
      long ups = Arrays.stream(moves).filter(move -> move > 0).count();
      boolean rounded =
          Arrays.stream(moves)
              .allMatch(move -> Math.abs(Math.IEEEremainder(move, least)) < least / 50);
      return rounded && Math.min(ups, moves.length - ups) < 2 ? 2 * least : quantum;
    }

    double repeatShare() {
      int repeats = 0;
      for (int s = 2; s <= count; s++) {
        repeats += step(s) == 0 ? 1 : 0;
      }
      return repeats / (count - 1.0);
    }

    /** Returns whether the third differences often change sign, as those of noise do. */
    boolean isNoisy(int first) {
      int flips = 0;
      double last = 0;
      for (int k = first + 3; k < first + count; k++) {
        double third = series.step(k) - 2 * series.step(k - 1) + series.step(k - 2);
        flips += third * last < 0 ? 1 : 0;
        last = third;
      }
      return 5 * flips >= 2 * (count - 4);
    }

    /** Returns whether the first step is far larger than the motion just after it leads to. */
    boolean jumps(int length) {
      if (!exists() || length * (1 - repeatShare()) <= LONGER) {
        return false;
      }
      double bend = Math.max(quantum, LAST_DIGIT * Math.abs(series.values[edge]));
      for (int s = 2; s <= 3; s++) {
        bend = Math.max(bend, Math.abs(move(s + 1) - move(s)));
      }
      // A rest that ends between two samples makes a first step that is too short, never too long.
      boolean shortened = move(1) * move(2) > 0 && step(1) < 2 * step(2);
      return !shortened && Math.min(step(1), Math.abs(move(1) - move(2))) > JUMP * bend;
    }

    boolean atFullSpeed() {
      return exists() && step(2) > FULL_SPEED * step(4) && step(4) > JUMP * quantum;
    }

    /**
     * Returns whether noise like this side's rules out so many repeats. With no other side to
     * agree, it must be clearer.
     */
    boolean rulesOut(int repeats, boolean alone) {
      if (!exists()) {
        return false;
      }
      int first = direction < 0 ? edge - count : edge + 1;
      if (!isNoisy(first)) {
        return false;
      }
      double noise = series.typicalRoughness(first, first + count, 4);
      double width = levelWidth();
      // Noise of deviation σ repeats a level of width q with a chance of about q / 2σ or less.
      double chance = Math.max(repeatShare(), width / (2 * noise));
      return noise > (alone ? width : width / 2) && -repeats * Math.log(chance) > SURPRISE;
    }
  }

  private void judge(int from, int to) {
    double level = series.values[from];
    Side before = new Side(from, -1);
    Side after = new Side(to - 1, 1);
    boolean entersByJump = before.jumps(to - from) && !Causes.explainJump(series, from);
    boolean leavesByJump =
        after.jumps(to - from) && !isWoken(from, to) && !Causes.explainJump(series, to);
    // Things rest at zero, and a blow may start them; a dead sensor also falls there at once.
    if (level == 0 ? entersByJump && (leavesByJump || !after.exists()) : leavesByJump) {
      stuck.set(from, to);
      return;
    }
    int repeats = to - from - 1;
    boolean silent =
        (before.exists() ? before.rulesOut(repeats, !after.exists()) : after.exists())
            && (!after.exists() || after.rulesOut(repeats, !before.exists()))
            && !inputRests(from, to);
    // A run may begin at rest, until an input moves it.
    silent = silent && (from > 0 || !Causes.inputSteps(series, to));
    boolean cut = before.atFullSpeed() && after.atFullSpeed() && !Causes.inputSteps(series, to);
    if ((silent || cut) && !entersByJump && isExtreme(level)) {
      limits.add(level);
    } else if (silent && level != 0) {
      stuck.set(from, to);
    }
  }

  /** Returns whether the inputs rest through the stretch, and one steps at its end. */
  private boolean isWoken(int from, int to) {
    return Causes.inputSteps(series, to)
        && IntStream.range(0, series.run.inputCount())
            .allMatch(j -> changes(j, from + 1, to - 2) == 0);
  }

  /** Returns whether a restless input rests over just this stretch, as an integrator's would. */
  private boolean inputRests(int from, int to) {
    for (int j = 0; j < series.run.inputCount(); j++) {
      int changes = changes(j, from - SIDE, from) + changes(j, to, to + SIDE);
      if (changes > SIDE / 2 && changes(j, from + 1, to - 1) == 0) {
        return true;
      }
    }
    return false;
  }

  private int changes(int j, int from, int to) {
    int count = 0;
    for (int k = Math.max(1, from); k < Math.min(series.size(), to); k++) {
      count += series.run.input(series.row(k), j) == series.run.input(series.row(k - 1), j) ? 0 : 1;
    }
    return count;
  }

  private boolean isExtreme(double level) {
    if (extremes.size() < MAX_LEVELS && !extremes.containsKey(level)) {
      long above = Arrays.stream(series.values).filter(value -> value > level).count();
      long below = Arrays.stream(series.values).filter(value -> value < level).count();
      extremes.put(level, Math.min(above, below) <= BEYOND * (above + below));
    }
    return extremes.getOrDefault(level, false);
  }
}
