package org.clmd.core.internal.signal;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/**
 * A quick test of whether some signals are a plant's whole state, for use before any fit. A state's
 * change over a stretch follows from the states and inputs during it. If the stretches before it
 * explain most of what a linear model of that kind leaves, something was not measured.
 */
public final class StateTest {
  private static final int PROBES = 600;
  private static final int MAX_SIGNALS = 16;

  /** How many earlier stretches are offered. */
  private static final int PAST = 3;

  /** The past must cut the squared error by this; by averaging noise alone it gains less than 2. */
  private static final double GAIN = 4;

  /** A model that leaves less than this share of the squared changes lacks nothing that matters. */
  private static final double SMALL = 0.01;

  /** Stretches are tried up to this length, since noise hides the motion in short ones. */
  private static final int MAX_STRIDE = 16;

  private StateTest() {}

  public static boolean fails(Trajectories data) {
    if (data.signals().stateCount() + data.signals().inputCount() > MAX_SIGNALS) {
      return false;
    }
    for (int stride = 1; stride <= MAX_STRIDE; stride *= 4) {
      double[] present = errors(data, stride, 0);
      double[] past = errors(data, stride, PAST);
      for (int i = 0; i < present.length; i++) {
        if (present[i] > SMALL && present[i] > GAIN * past[i]) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns whether one state is the rate of another. Who logs positions with their velocities has
   * the state, and the past only hides a nonlinearity.
   */
  public static boolean hasRate(Trajectories data) {
    int n = data.signals().stateCount();
    double[] changes = new double[n];
    double[] levels = new double[n];
    double[][] products = new double[n][n];
    for (Trajectory run : data) {
      for (int k = 2; k + 2 < run.size(); k++) {
        for (int i = 0; i < n; i++) {
          double rate =
              (run.state(k + 2, i) - run.state(k - 2, i)) / (run.time(k + 2) - run.time(k - 2));
          changes[i] += rate * rate;
          levels[i] += run.state(k, i) * run.state(k, i);
          for (int j = 0; j < n; j++) {
            products[i][j] += rate * run.state(k, j);
          }
        }
      }
    }
    for (int pair = 0; pair < n * n; pair++) {
      int i = pair / n;
      int j = pair % n;
      if (i != j && products[i][j] > 0.9 * Math.sqrt(changes[i] * levels[j])) {
        return true;
      }
    }
    return false;
  }

  /** Returns, for each state, the share of its squared changes that a linear model leaves. */
  private static double[] errors(Trajectories data, int stride, int past) {
    int n = data.signals().stateCount();
    int width = n + data.signals().inputCount();
    List<double[]> features = new ArrayList<>();
    List<double[]> changes = new ArrayList<>();
    long spacing = data.sampleCount() / PROBES + 1;
    for (Trajectory run : data.list().stream().flatMap(all -> Gaps.split(all).stream()).toList()) {
      for (long at = (long) PAST * stride; at + stride < run.size(); at += spacing) {
        int k = (int) at;
        // The present signals, their means over the stretch, the past ones, and a constant.
        features.add(
            Dense.tabulate(
                (past + 2) * width + 1,
                c -> {
                  int block = c / width;
                  if (block == 1) {
                    return c % width < n
                        ? 0
                        : mean(run, c % width - n, k, stride, data.signals().hold());
                  }
                  return block > past + 1
                      ? 1
                      : signal(run, k - Math.max(0, block - 1) * stride, c % width);
                }));
        changes.add(Dense.tabulate(n, i -> run.state(k + stride, i) - run.state(k, i)));
      }
    }
    if (features.size() < 4 * (PAST + 2) * width || features.size() > 8 * PROBES) {
      return new double[n];
    }
    RealMatrix a = MatrixUtils.createRealMatrix(features.toArray(double[][]::new));
    RealMatrix b = MatrixUtils.createRealMatrix(changes.toArray(double[][]::new));
    RealMatrix left =
        b.subtract(a.multiply(new SingularValueDecomposition(a).getSolver().solve(b)));
    return Dense.tabulate(
        n,
        i ->
            Dense.dot(left.getColumn(i), left.getColumn(i))
                / Dense.dot(b.getColumn(i), b.getColumn(i)));
  }

  private static double signal(Trajectory run, int k, int c) {
    return c < run.stateCount() ? run.state(k, c) : run.input(k, c - run.stateCount());
  }

  private static double mean(Trajectory run, int j, int k, int stride, boolean hold) {
    double sum = 0;
    for (int at = k; at < k + stride; at++) {
      sum += hold ? run.input(at, j) : (run.input(at, j) + run.input(at + 1, j)) / 2;
    }
    return sum / stride;
  }
}
