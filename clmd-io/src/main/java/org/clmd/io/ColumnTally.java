package org.clmd.io;

import java.util.Arrays;
import java.util.OptionalDouble;

/** The range and rhythm of one column, in constant memory. */
final class ColumnTally {
  private static final int MAX_STEPS = 63;

  /**
   * A held signal's changes average this many times its least; a quantised one's are mostly the
   * least.
   */
  private static final double COARSE = 3;

  final String name;
  final String label;
  long samples;
  double min = Double.POSITIVE_INFINITY;
  double max = Double.NEGATIVE_INFINITY;

  private final double[] steps = new double[MAX_STEPS];
  private int stepCount;
  private double lastTime = Double.NaN;
  private double lastValue = Double.NaN;
  private long pairs;
  private long rises;
  private long changes;
  private double sumOfChanges;
  private double leastChange = Double.POSITIVE_INFINITY;
  private double greatestChange;

  ColumnTally(String name, String label) {
    this.name = name;
    this.label = label;
  }

  /** Says that the next sample does not follow the last. */
  void restart() {
    lastTime = Double.NaN;
    lastValue = Double.NaN;
  }

  void addRange(double value) {
    samples++;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }

  void addNext(double time, double value) {
    if (Math.abs(time - lastTime) > 0 && stepCount < MAX_STEPS) {
      steps[stepCount++] = Math.abs(time - lastTime);
    }
    double change = Math.abs(value - lastValue);
    pairs += change >= 0 ? 1 : 0;
    if (change > 0) {
      changes++;
      rises += value > lastValue ? 1 : 0;
      sumOfChanges += change;
      leastChange = Math.min(leastChange, change);
      greatestChange = Math.max(greatestChange, change);
    }
    lastTime = time;
    lastValue = value;
  }

  OptionalDouble step() {
    return Arrays.stream(steps, 0, stepCount).sorted().skip(stepCount / 2).findFirst();
  }

  /** Returns whether its samples come at uneven times, or are too few to tell. */
  boolean isOffBeat() {
    double median = step().orElse(0);
    return stepCount < 3
        || 5
                * Arrays.stream(steps, 0, stepCount)
                    .filter(step -> Math.abs(step - median) > median / 4)
                    .count()
            > stepCount;
  }

  boolean varies() {
    return max > min;
  }

  /** Returns whether it rises at nearly every row, as a time does. */
  boolean rises() {
    return pairs > 0 && rises >= 0.95 * pairs;
  }

  /** Returns whether it counts the rows. */
  boolean counts() {
    return rises == pairs && leastChange == 1 && greatestChange == 1;
  }

  /** Returns whether it mostly stands still, and moves in steps that are no mere rounding. */
  boolean looksHeld() {
    return changes > 0
        && 3 * changes < 2 * pairs
        && sumOfChanges / changes > Math.min(COARSE * leastChange, (max - min) / 5);
  }
}
