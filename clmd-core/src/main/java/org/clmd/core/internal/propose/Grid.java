package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.signal.Gaps;

/**
 * A log on an even grid, standardised, for the discrete-time regressions that give first guesses.
 *
 * @param runs a row for each time, with the outputs and then the inputs
 * @param step the time between rows, in windows
 */
public record Grid(List<Matrix> runs, int outputs, int columns, double step) {
  /** First guesses gain nothing from more rows. */
  private static final int MAX_ROWS = 12_000;

  /**
   * Resamples a log.
   *
   * @param step the log's own, in its unit of time
   * @param merged how many of those are averaged into one row
   * @param delays how late each input acts, in windows
   */
  public static Grid of(
      List<Trajectory> log, Frame frame, double step, int merged, double[] delays) {
    List<Matrix> runs = new ArrayList<>();
    int left = MAX_ROWS;
    for (int r = 0; r < log.size() && left > 1; r++) {
      for (Trajectory run :
          Gaps.split(log.get(r).slice(0, Math.min(log.get(r).size(), left * merged)))) {
        int rows =
            (int) Math.min(left, ((run.time(run.size() - 1) - run.time(0)) / step + 1.01) / merged);
        if (rows > 0) {
          runs.add(resample(run, frame, rows, step, merged, delays));
          left -= rows;
        }
      }
    }
    return new Grid(
        runs, frame.measured(), frame.measured() + delays.length, merged * step / frame.window());
  }

  private static Matrix resample(
      Trajectory run, Frame frame, int rows, double step, int merged, double[] delays) {
    int p = frame.measured();
    double[] times = run.times();
    Matrix grid = Matrix.zeros(rows, p + run.inputCount());
    for (int c = 0; c < grid.columns(); c++) {
      int column = c;
      IntToDoubleFunction values =
          c < p
              ? k -> frame.states().apply(column, run.state(k, column))
              : k -> frame.inputs().apply(column - p, run.input(k, column - p));
      double first = times[0] - (c < p ? 0 : delays[c - p] * frame.window());
      for (int k = 0; k < rows * merged; k++) {
        grid.set(
            k / merged,
            c,
            grid.get(k / merged, c) + between(times, values, first + k * step) / merged);
      }
    }
    return grid;
  }

  /** Joins samples by straight lines, which for a held input gives its mean over a late step. */
  static double between(double[] times, IntToDoubleFunction values, double t) {
    int found = Arrays.binarySearch(times, t);
    int k = Math.max(0, Math.min(times.length - 2, found >= 0 ? found : -found - 2));
    double share = Math.max(0, Math.min(1, (t - times[k]) / (times[k + 1] - times[k])));
    return (1 - share) * values.applyAsDouble(k) + share * values.applyAsDouble(k + 1);
  }

  /** Returns how many rows have this many before them in their run. */
  int rowsAfter(int history) {
    return runs.stream().mapToInt(run -> Math.max(0, run.rows() - history)).sum();
  }

  /** Returns one column, this many rows earlier, at each of those rows. */
  double[] lagged(int column, int lag, int history) {
    double[] values = new double[rowsAfter(history)];
    int at = 0;
    for (Matrix run : runs) {
      for (int k = history; k < run.rows(); k++) {
        values[at++] = run.get(k - lag, column);
      }
    }
    return values;
  }
}
