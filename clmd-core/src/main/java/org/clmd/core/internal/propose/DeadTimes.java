package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * First guesses at dead times: the lag at which each input best explains what an ARX model leaves.
 */
public final class DeadTimes {
  /** The lags of the outputs, and of the other inputs, that are taken out first. */
  private static final int LAGS = 4;

  /** The longest lag tried, in rows of the grid and as a share of the longest run. */
  private static final int MAX_LAG = 160;

  private static final double MAX_SHARE = 0.2;

  private DeadTimes() {}

  /** Returns each input's dead time, in windows. */
  public static double[] guess(Grid grid) {
    int p = grid.outputs();
    int[] lags = new int[grid.columns() - p];
    int longest =
        (int)
            Math.min(
                MAX_LAG, MAX_SHARE * grid.runs().stream().mapToInt(Matrix::rows).max().orElse(0));
    int history = longest + LAGS;
    for (int j = 0; j < lags.length && grid.rowsAfter(history) > 4 * LAGS * grid.columns(); j++) {
      List<double[]> basis = new ArrayList<>();
      extend(basis, Dense.tabulate(grid.rowsAfter(history), k -> 1));
      for (int c = 0; c < grid.columns(); c++) {
        for (int lag = 1; c != p + j && lag <= LAGS; lag++) {
          extend(basis, grid.lagged(c, lag + (c < p ? 0 : lags[c - p]), history));
        }
      }
      List<double[]> left =
          IntStream.range(0, p)
              .mapToObj(o -> unexplained(basis, grid.lagged(o, 0, history)))
              .toList();
      int column = p + j;
      double[] gains =
          Dense.tabulate(
              longest + 1,
              lag -> gain(unexplained(basis, grid.lagged(column, lag + 1, history)), left));
      for (int lag = 1; lag < gains.length; lag++) {
        // A periodic input fits as well a period later, so the earlier lag wins a near tie.
        boolean peak = lag == gains.length - 1 || gains[lag] >= gains[lag + 1];
        lags[j] = peak && gains[lag] > 1.05 * gains[lags[j]] ? lag : lags[j];
      }
    }
    return Dense.tabulate(lags.length, j -> lags[j] * grid.step());
  }

  /** Returns by how much a unit regressor cuts the logarithms of the outputs' variances. */
  private static double gain(double[] regressor, List<double[]> outputs) {
    return outputs.stream()
        .mapToDouble(y -> -Math.log1p(1e-12 - Math.pow(Dense.dot(regressor, y), 2)))
        .sum();
  }

  private static void extend(List<double[]> basis, double[] column) {
    basis.add(unexplained(basis, column));
  }

  /** Returns the unit vector that Gram–Schmidt leaves, or zeros if it leaves only rounding. */
  private static double[] unexplained(List<double[]> basis, double[] column) {
    double size = Dense.dot(column, column);
    for (double[] unit : basis) {
      double overlap = Dense.dot(unit, column);
      for (int k = 0; k < column.length; k++) {
        column[k] -= overlap * unit[k];
      }
    }
    double left = Dense.dot(column, column);
    double scale = left > 1e-20 * size ? 1 / Math.sqrt(left) : 0;
    return Dense.tabulate(column.length, k -> scale * column[k]);
  }
}
