package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * Where the samples lie: a box along their principal axes, in which a series is shortest, and a few
 * corners that bound them more tightly than the box does.
 *
 * @param axes n × n, a unit vector in each row, the widest first
 * @param reach half of the box's side along each axis
 * @param corners points from 0 to 1 along each axis, in units of the reach. For each sample, some
 *     corner is at least as far from the centre along every axis.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Cloud(double[] centre, Matrix axes, double[] reach, List<double[]> corners) {
  /** Enough to find the axes; any axes would be correct. */
  private static final int AXIS_SAMPLES = 512;

  /** Corners lie on a grid of this many steps, or a coarser one if they would be too many. */
  private static final int FINEST_GRID = 32;

  /** Pruning costs this many operations for each term. */
  private static final int MAX_CORNERS = 64;

  static Cloud of(Matrix points, LinearAlgebraBackend backend) {
    int n = points.columns();
    Matrix some = Dense.spreadRows(points, AXIS_SAMPLES);
    double[] mean = new double[n];
    for (int i = 0; i < some.data().length; i++) {
      mean[i % n] += some.data()[i] / some.rows();
    }
    Matrix centred = Dense.tabulate(some.rows(), n, (p, i) -> some.get(p, i) - mean[i]);
    Matrix scatter = Dense.times(centred.transpose(), centred);
    Matrix axes =
        scatter.isFinite()
            ? backend.symmetricEigen(scatter, Execution.serial()).vectors().transpose()
            : Dense.identity(n);

    double[] low = new double[n];
    double[] high = new double[n];
    double[] u = new double[n];
    for (int p = 0; p < points.rows(); p++) {
      turn(points, p, mean, axes, u);
      for (int d = 0; d < n; d++) {
        low[d] = u[d] < low[d] ? u[d] : low[d];
        high[d] = u[d] > high[d] ? u[d] : high[d];
      }
    }
    double[] shift = Dense.times(axes.transpose(), Dense.tabulate(n, d -> (low[d] + high[d]) / 2));
    double[] centre = Dense.tabulate(n, i -> mean[i] + shift[i]);
    // The centre is rounded, so the box grows by as much as it may have moved.
    double slack = n * Math.ulp(Arrays.stream(centre).map(Math::abs).max().orElseThrow());
    double[] reach = Dense.tabulate(n, d -> (high[d] - low[d]) / 2 + slack + Double.MIN_NORMAL);
    return new Cloud(centre, axes, reach, corners(points, centre, axes, reach));
  }

  private static void turn(Matrix points, int p, double[] origin, Matrix axes, double[] u) {
    int n = u.length;
    double[] x = points.data();
    double[] directions = axes.data();
    for (int d = 0; d < n; d++) {
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum += directions[d * n + i] * (x[p * n + i] - origin[i]);
      }
      u[d] = sum;
    }
  }

  private static List<double[]> corners(
      Matrix points, double[] centre, Matrix axes, double[] reach) {
    List<double[]> corners = new ArrayList<>();
    int grid = FINEST_GRID;
    double[] z = new double[reach.length];
    for (int p = 0; p < points.rows(); p++) {
      turn(points, p, centre, axes, z);
      for (int d = 0; d < z.length; d++) {
        z[d] = Math.abs(z[d]) / reach[d];
      }
      cover(corners, z, grid);
      while (corners.size() > MAX_CORNERS) {
        grid /= 2;
        List<double[]> finer = corners;
        corners = new ArrayList<>();
        for (double[] corner : finer) {
          cover(corners, corner, grid);
        }
      }
    }
    return corners;
  }

  /** Adds a corner beyond z unless there is one, and drops those that it makes idle. */
  private static void cover(List<double[]> corners, double[] z, int grid) {
    for (int k = 0; k < corners.size(); k++) {
      if (isBeyond(corners.get(k), z)) {
        // The next sample is likely to be near this one.
        corners.set(k, corners.set(0, corners.get(k)));
        return;
      }
    }
    double[] corner = Dense.tabulate(z.length, d -> Math.max(1, Math.ceil(z[d] * grid)) / grid);
    corners.removeIf(other -> isBeyond(corner, other));
    corners.add(0, corner);
  }

  private static boolean isBeyond(double[] corner, double[] z) {
    for (int d = 0; d < z.length; d++) {
      if (z[d] > corner[d]) {
        return false;
      }
    }
    return true;
  }
}
