package org.clmd.core.internal.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/**
 * Tells radians from degrees for an angle that never wraps. Beyond one turn of radians, it is in
 * radians only if the motion repeats every 2π. The other guess is the safe one: a period of 360 on
 * a smaller range binds a model to nothing.
 */
final class AngleUnit {
  private static final Pattern DEGREES =
      Pattern.compile("(?i).*((?<![a-z])deg(rees?)?(?![a-z])|\u00b0).*");
  private static final Pattern RADIANS = Pattern.compile("(?i).*(?<![a-z])rad(ians?)?(?![a-z]).*");

  /** An angle this near zero is in radians: a turn, and some overshoot. */
  private static final double SMALL = 7;

  private static final int PROBES = 1000;

  /** Rates are taken over this many steps on each side, which tempers the noise. */
  private static final int SPAN = 2;

  /** The share of some rate, left by a linear model, that sine and cosine must explain. */
  private static final double EXPLAINED = 0.1;

  private AngleUnit() {}

  /** Returns a full turn of state i. */
  static double turn(Trajectories data, int i) {
    String name = data.signals().states().get(i);
    if (DEGREES.matcher(name).matches()) {
      return Wraps.DEGREES;
    }
    if (RADIANS.matcher(name).matches()) {
      return Wraps.RADIANS;
    }
    List<double[]> points = new ArrayList<>();
    List<double[]> rates = new ArrayList<>();
    long stride = data.sampleCount() / PROBES + 1;
    long seen = 0;
    double largest = 0;
    for (Trajectory run : data) {
      for (int k = 0; k < run.size(); k++) {
        largest = Math.max(largest, Math.abs(run.state(k, i)));
        if (k >= SPAN && k + SPAN < run.size() && seen++ % stride == 0) {
          points.add(point(run, k));
          rates.add(rates(run, k, i));
        }
      }
    }
    if (largest <= SMALL || points.isEmpty()) {
      return largest <= SMALL ? Wraps.RADIANS : Wraps.DEGREES;
    }
    RealMatrix targets = MatrixUtils.createRealMatrix(rates.toArray(double[][]::new));
    double[] linear = residuals(points, targets, i, Double.POSITIVE_INFINITY);
    double[] radians = residuals(points, targets, i, Wraps.RADIANS);
    double[] degrees = residuals(points, targets, i, Wraps.DEGREES);
    double forRadians = 0;
    double forDegrees = 0;
    for (int c = 0; c < linear.length; c++) {
      // A rate that is linear to rounding shows nothing.
      if (linear[c] > 1e-12 * Dense.dot(targets.getColumn(c), targets.getColumn(c))) {
        forRadians = Math.max(forRadians, 1 - radians[c] / linear[c]);
        forDegrees = Math.max(forDegrees, 1 - degrees[c] / linear[c]);
      }
    }
    return forRadians > Math.max(EXPLAINED, forDegrees) ? Wraps.RADIANS : Wraps.DEGREES;
  }

  private static double[] point(Trajectory run, int k) {
    int n = run.stateCount();
    return Dense.tabulate(n + run.inputCount(), c -> c < n ? run.state(k, c) : run.input(k, c - n));
  }

  /** Returns each state's rate, and the angle's acceleration, whose rate may not be a state. */
  private static double[] rates(Trajectory run, int k, int i) {
    int n = run.stateCount();
    return Dense.tabulate(
        n + 1,
        c ->
            c < n
                ? slope(run, c, k - SPAN, k + SPAN)
                : (slope(run, i, k, k + SPAN) - slope(run, i, k - SPAN, k))
                    / (run.time(k + SPAN) - run.time(k - SPAN)));
  }

  private static double slope(Trajectory run, int i, int from, int to) {
    return (run.state(to, i) - run.state(from, i)) / (run.time(to) - run.time(from));
  }

  /**
   * Returns each target's sum of squares after a fit by the point and its angle's sine and cosine.
   */
  private static double[] residuals(List<double[]> points, RealMatrix targets, int i, double turn) {
    int width = points.get(0).length;
    RealMatrix features = MatrixUtils.createRealMatrix(points.size(), width + 3);
    for (int k = 0; k < points.size(); k++) {
      double[] row = Arrays.copyOf(points.get(k), width + 3);
      row[width] = 1;
      row[width + 1] = Math.sin(2 * Math.PI * row[i] / turn);
      row[width + 2] = Math.cos(2 * Math.PI * row[i] / turn);
      features.setRow(k, row);
    }
    RealMatrix weights = new SingularValueDecomposition(features).getSolver().solve(targets);
    RealMatrix left = targets.subtract(features.multiply(weights));
    return Dense.tabulate(
        left.getColumnDimension(), c -> Dense.dot(left.getColumn(c), left.getColumn(c)));
  }
}
