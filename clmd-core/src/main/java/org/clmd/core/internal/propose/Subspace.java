package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * Linear models of every order from one regression, by predictor-based subspace identification
 * (Chiuso, Automatica 43, 2007), which also holds in closed loop. The states are the combinations
 * of the past that best predict the future.
 */
public final class Subspace {
  /** A discrete-time model whose states are white, with the variances of its residuals. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Discrete(
      Matrix a, Matrix b, Matrix c, Matrix d, double[] process, double[] sensors, double step) {}

  /** The regression needs this many rows for each weight. */
  private static final int ROWS_PER_WEIGHT = 4;

  /** A ridge, as a share of a standardised column, that keeps a constant or clean one harmless. */
  private static final double RIDGE = 1e-7;

  /** A state that predicts less than this share of what the first does is rounding. */
  private static final double NEGLIGIBLE = 1e-9;

  private final int p;
  private final int columns;
  private final int past;
  private final double step;
  private final boolean direct;
  private final LinearAlgebraBackend backend;

  /**
   * A square root of the covariance of [z_k, z_k−1, ..., z_k−past], where z is outputs and inputs.
   */
  private final Matrix root;

  /** The states as combinations of [z_k−1, ..., z_k−past], one in each column, strongest first. */
  private final Matrix states;

  /**
   * Regresses each output on the past.
   *
   * @param past the rows to look back, which a short log lowers
   * @param direct whether an output may follow the input of its own row
   */
  public Subspace(Grid grid, int past, boolean direct, LinearAlgebraBackend backend) {
    p = grid.outputs();
    columns = grid.columns();
    int lags = past;
    while (lags > 1 && grid.rowsAfter(lags) < ROWS_PER_WEIGHT * lags * columns) {
      lags--;
    }
    this.past = lags;
    step = grid.step();
    this.direct = direct;
    this.backend = backend;
    root = root(grid);
    Matrix future = future();
    var svd = backend.svd(Dense.times(lagged(1), future), Execution.serial());
    double[] values = svd.values().data();
    int rank = (int) Arrays.stream(values).filter(value -> value > NEGLIGIBLE * values[0]).count();
    states =
        Dense.times(
            future, Dense.tabulate(svd.v().rows(), rank, (i, j) -> svd.v().get(i, j) / values[j]));
  }

  private Matrix root(Grid grid) {
    int size = (past + 1) * columns + 1;
    int rows = grid.rowsAfter(past);
    double[][] all = new double[size][];
    Arrays.setAll(
        all,
        c ->
            c == 0
                ? Dense.tabulate(rows, k -> 1)
                : grid.lagged((c - 1) % columns, (c - 1) / columns, past));
    double scale = Math.sqrt(Math.max(1, rows));
    Matrix r =
        backend.updateQr(
            Dense.tabulate(size, size, (i, j) -> i == j ? RIDGE * scale : 0),
            Dense.tabulate(rows, size, (k, c) -> all[c][k]));
    // Without the constant's row and column, the rest is centred.
    return Dense.tabulate(size - 1, size - 1, (i, j) -> r.get(i + 1, j + 1) / scale);
  }

  private Matrix lagged(int first) {
    return Dense.columns(root, first * columns, (first + past) * columns);
  }

  /**
   * Returns the predictions of the next outputs under no further input, as combinations of the
   * past.
   */
  private Matrix future() {
    Matrix arx = regress(beside(lagged(1), inputs(direct)), Dense.columns(root, 0, p));
    int size = past * columns;
    Matrix future = Matrix.zeros(size, past * p);
    for (int ahead = 0; ahead < past; ahead++) {
      for (int o = 0; o < p; o++) {
        for (int row = 0; row < size; row++) {
          double sum = row + ahead * columns < size ? arx.get(row + ahead * columns, o) : 0;
          for (int earlier = 0; earlier < ahead * p; earlier++) {
            sum +=
                arx.get((ahead - 1 - earlier / p) * columns + earlier % p, o)
                    * future.get(row, earlier);
          }
          future.set(row, ahead * p + o, sum);
        }
      }
    }
    return future;
  }

  /** Returns the highest order that the log supports. */
  public int highestOrder() {
    return states.columns();
  }

  Discrete realise(int order) {
    Matrix map = Dense.columns(states, 0, order);
    Matrix now = Dense.times(lagged(1), map);
    Matrix next = Dense.times(lagged(0), map);
    Matrix outputs = Dense.columns(root, 0, p);
    Matrix driving = beside(now, inputs(true));
    Matrix reading = beside(now, inputs(direct));
    Matrix dynamics = regress(driving, next);
    Matrix readout = regress(reading, outputs);
    return new Discrete(
        Dense.tabulate(order, order, (i, j) -> dynamics.get(j, i)),
        Dense.tabulate(order, columns - p, (i, j) -> dynamics.get(order + j, i)),
        Dense.tabulate(p, order, (o, j) -> readout.get(j, o)),
        Dense.tabulate(p, columns - p, (o, j) -> direct ? readout.get(order + j, o) : 0),
        variances(Dense.times(driving, dynamics), next),
        variances(Dense.times(reading, readout), outputs),
        step);
  }

  private static double[] variances(Matrix fitted, Matrix targets) {
    return Dense.tabulate(
        targets.columns(),
        j ->
            IntStream.range(0, targets.rows())
                .mapToDouble(i -> Math.pow(targets.get(i, j) - fitted.get(i, j), 2))
                .sum());
  }

  private Matrix inputs(boolean wanted) {
    return Dense.columns(root, p, wanted ? columns : p);
  }

  private static Matrix beside(Matrix a, Matrix b) {
    return Dense.tabulate(
        a.rows(),
        a.columns() + b.columns(),
        (i, j) -> j < a.columns() ? a.get(i, j) : b.get(i, j - a.columns()));
  }

  /** Returns the least-squares weights, with a column for each target. */
  private Matrix regress(Matrix regressors, Matrix targets) {
    int width = regressors.columns();
    int size = width + targets.columns();
    Matrix r =
        backend.updateQr(
            Dense.tabulate(size, size, (i, j) -> i == j ? RIDGE : 0), beside(regressors, targets));
    Matrix lower = Dense.tabulate(width, width, (i, j) -> r.get(j, i));
    Matrix weights = Dense.tabulate(targets.columns(), width, (t, i) -> r.get(i, width + t));
    for (int t = 0; t < targets.columns(); t++) {
      Dense.solveLowerTransposed(lower, weights.data(), t * width);
    }
    return weights.transpose();
  }
}
