package org.clmd.benchmarks.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;

/** The linear baseline: each reading by least squares on earlier readings and inputs. */
final class Arx {
  private static final int[] ORDERS = {1, 2, 3, 4, 6, 8, 12};

  private final int outputs;
  private final int order;
  private final RealMatrix weights;

  private Arx(List<Trajectory> runs, int outputs, int order) {
    this.outputs = outputs;
    this.order = order;
    List<double[]> rows = new ArrayList<>();
    List<double[]> targets = new ArrayList<>();
    for (Trajectory run : runs) {
      double[][] readings = readings(run);
      for (int k = order; k < run.size(); k++) {
        rows.add(regressors(run, readings, k));
        targets.add(readings[k]);
      }
    }
    weights =
        new SingularValueDecomposition(
                new Array2DRowRealMatrix(rows.toArray(double[][]::new), false))
            .getSolver()
            .solve(new Array2DRowRealMatrix(targets.toArray(double[][]::new), false));
  }

  /**
   * Fits the order that best predicts the last quarter of each run.
   *
   * @param horizon the steps ahead, or 0 for a free run
   */
  static Arx fit(Trajectories data, int outputs, int horizon) {
    List<Trajectory> heads =
        data.list().stream().map(run -> run.slice(0, 3 * run.size() / 4)).toList();
    List<Trajectory> tails =
        data.list().stream().map(run -> run.slice(3 * run.size() / 4, run.size())).toList();
    int best = ORDERS[0];
    double least = Double.POSITIVE_INFINITY;
    for (int order : ORDERS) {
      double error = Arrays.stream(new Arx(heads, outputs, order).rmse(tails, horizon)).sum();
      if (error < least) {
        best = order;
        least = error;
      }
    }
    return new Arx(data.list(), outputs, best);
  }

  /** Returns each output's RMSE, from the true readings before each start. */
  double[] rmse(List<Trajectory> runs, int horizon) {
    double[] squares = new double[outputs];
    double count = 0;
    for (Trajectory run : runs) {
      int length = horizon == 0 ? run.size() - order : horizon;
      for (int start = order; start + length <= run.size(); start++) {
        double[][] readings = readings(run);
        for (int k = start; k < start + length; k++) {
          readings[k] = weights.preMultiply(regressors(run, readings, k));
          if (horizon == 0 || k == start + length - 1) {
            for (int o = 0; o < outputs; o++) {
              squares[o] += Math.pow(readings[k][o] - run.state(k, o), 2);
            }
            count++;
          }
        }
      }
    }
    double scored = count;
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum / scored)).toArray();
  }

  private double[][] readings(Trajectory run) {
    return IntStream.range(0, run.size())
        .mapToObj(k -> Arrays.copyOf(run.state(k), outputs))
        .toArray(double[][]::new);
  }

  private double[] regressors(Trajectory run, double[][] readings, int k) {
    return Stream.of(
            Stream.<double[]>of(new double[] {1}),
            Arrays.stream(readings, k - order, k),
            IntStream.rangeClosed(k - order, k).mapToObj(run::input))
        .flatMap(parts -> parts)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
