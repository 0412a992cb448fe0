package org.clmd.core.internal.judge;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.signal.Noise;

/** The errors of free runs on each fold, in standardised units. */
public final class Score {
  /** An error counts as at most this many standard deviations, as does a run that has diverged. */
  private static final double WORST = 3;

  /** A richer model must cut the error by this share, however steadily it does so. */
  public static final double WORTHWHILE = 0.03;

  /** An error under this is the integrator's, and ranks nothing. */
  private static final double EXACT = 1e-7;

  private final double[][] squares;
  private final double[][] counts;

  /** For each output, the sum of the readings and of their squares. */
  private final double[][] moments;

  private boolean runsAway;

  Score(int folds, int outputs) {
    squares = new double[folds][outputs];
    counts = new double[folds][outputs];
    moments = new double[outputs][2];
  }

  void add(int fold, int o, double reading, double miss) {
    double error = Math.abs(miss) < WORST ? miss : WORST;
    squares[fold][o] += error * error;
    counts[fold][o]++;
    moments[o][0] += reading;
    moments[o][1] += reading * reading;
  }

  /** Notes that the model diverges on the very log that it was fitted to. */
  void markRunaway() {
    runsAway = true;
  }

  Score merge(Score other) {
    for (int o = 0; o < moments.length; o++) {
      for (int fold = 0; fold < squares.length; fold++) {
        squares[fold][o] += other.squares[fold][o];
        counts[fold][o] += other.counts[fold][o];
      }
      moments[o][0] += other.moments[o][0];
      moments[o][1] += other.moments[o][1];
    }
    runsAway |= other.runsAway;
    return this;
  }

  public boolean runsAway() {
    return runsAway;
  }

  /** Returns the outputs that have a score. */
  public int[] scored() {
    return IntStream.range(0, moments.length)
        .filter(o -> count(o) > 1 && deviation(o) > 0)
        .toArray();
  }

  private double count(int o) {
    return Arrays.stream(counts).mapToDouble(fold -> fold[o]).sum();
  }

  /** Returns the standard deviation of an output's scored readings. */
  public double deviation(int o) {
    return Math.sqrt(Math.max(0, moments[o][1] / count(o) - Math.pow(moments[o][0] / count(o), 2)));
  }

  /** Returns an output's RMS error over all folds. */
  public double rmse(int o) {
    return Math.sqrt(
        Arrays.stream(squares).mapToDouble(fold -> fold[o]).sum() / Math.max(1, count(o)));
  }

  /** Returns the mean of that over the outputs. */
  public double error() {
    return EXACT + Arrays.stream(scored()).mapToDouble(this::rmse).average().orElse(0);
  }

  /** Returns the same within a fold, or 0 if nothing in it was scored. */
  private double error(int fold) {
    return IntStream.range(0, moments.length)
        .filter(o -> counts[fold][o] > 0)
        .mapToDouble(o -> EXACT + Math.sqrt(squares[fold][o] / counts[fold][o]))
        .average()
        .orElse(0);
  }

  /** Returns the median of the folds' errors. */
  public double typical() {
    return Noise.median(Dense.tabulate(squares.length, this::error));
  }

  /**
   * Returns the mean of the folds' errors, which one odd fold sways less than it does the whole.
   */
  public double loss() {
    return runsAway
        ? WORST
        : IntStream.range(0, squares.length).mapToDouble(this::error).average().orElseThrow();
  }

  /**
   * Returns whether this is the better score by more than the comparison's own scatter.
   *
   * @param margin the share of the error that it must also save
   */
  public boolean beats(Score other, double margin) {
    if (runsAway != other.runsAway) {
      return other.runsAway;
    }
    double[] gains =
        IntStream.range(0, squares.length)
            .filter(fold -> error(fold) > 0 && other.error(fold) > 0)
            .mapToDouble(fold -> Math.log(other.error(fold) / error(fold)))
            .toArray();
    double mean = Arrays.stream(gains).average().orElse(0);
    double variance =
        Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum()
            / Math.max(1, gains.length - 1);
    return mean > Math.max(-Math.log1p(-margin), Math.sqrt(variance / gains.length))
        && loss() <= other.loss();
  }
}
