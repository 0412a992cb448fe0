package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * Where some points lie: a box along their principal axes, in which a series is shortest, and
 * shells about its centre. Few points lie in the outer shells, though those need the most terms.
 *
 * @param centre the box's centre, along its axes
 * @param reach half of each side
 * @param z n × P: along axis d, point p is at centre[d] + reach[d] · z[d, p]
 * @param shells each point's shell, from 0 for the outermost
 * @param fronts for each shell, what bounds its points' |z|
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Cloud(double[] centre, double[] reach, Matrix z, byte[] shells, List<Front> fronts) {
  static final int SHELLS = 8;

  /** A shell's least ‖z‖² over its greatest; the last shell reaches the centre. */
  private static final double THINNESS = 0.88;

  private static final double INNERMOST = Math.pow(THINNESS, SHELLS - 1);

  /** Pruning costs an operation for each corner and term. */
  private static final int CORNERS_PER_SHELL = 128;

  /** Enough to find the axes; any axes would be correct. */
  private static final int AXIS_SAMPLES = 256;

  static Cloud of(Matrix points, LinearAlgebraBackend backend) {
    int n = points.columns();
    Matrix some = Dense.spreadRows(points, AXIS_SAMPLES);
    double[] mean = new double[n];
    for (int i = 0; i < some.data().length; i++) {
      mean[i % n] += some.data()[i] / some.rows();
    }
    Matrix centred = centred(some, mean);
    Matrix scatter = Dense.tabulate(n, n, (i, j) -> Dense.dot(centred.row(i), centred.row(j)));
    Matrix axes =
        scatter.isFinite()
            ? backend.symmetricEigen(scatter, Execution.serial()).vectors().transpose()
            : Dense.identity(n);

    Matrix z = Dense.times(axes, centred(points, mean));
    double[] centre = Dense.times(axes, mean);
    double[] reach = new double[n];
    for (int d = 0; d < n; d++) {
      fit(z, d, centre, reach);
    }
    List<Front> fronts = Stream.generate(() -> new Front(CORNERS_PER_SHELL)).limit(SHELLS).toList();
    return new Cloud(centre, reach, z, sort(z, fronts), fronts);
  }

  /** Returns the points less the mean, as columns. */
  private static Matrix centred(Matrix points, double[] mean) {
    Matrix centred = Matrix.zeros(points.columns(), points.rows());
    for (int i = 0; i < mean.length; i++) {
      for (int p = 0; p < points.rows(); p++) {
        centred.set(i, p, points.get(p, i) - mean[i]);
      }
    }
    return centred;
  }

  /** Fits the box along axis d, and moves that row of z into it. */
  private static void fit(Matrix z, int d, double[] centre, double[] reach) {
    double[] row = z.data();
    int from = d * z.columns();
    double low = 0;
    double high = 0;
    for (int p = from; p < from + z.columns(); p++) {
      low = Math.min(low, row[p]);
      high = Math.max(high, row[p]);
    }
    double middle = (low + high) / 2;
    centre[d] += middle;
    reach[d] = Math.max(Math.max(high - middle, middle - low), Double.MIN_NORMAL);
    double side = reach[d];
    for (int p = from; p < from + z.columns(); p++) {
      row[p] = (row[p] - middle) / side;
    }
  }

  /** Adds each point to its shell's front, and returns the shells. */
  private static byte[] sort(Matrix z, List<Front> fronts) {
    double[] ones = Dense.tabulate(z.rows(), d -> 1);
    double[] squares = quadratic(z, 0, new double[z.rows()], ones);
    double largest = Arrays.stream(squares).max().orElseThrow();
    byte[] shells = new byte[z.columns()];
    double[] sizes = new double[z.rows()];
    for (int p = 0; p < shells.length; p++) {
      byte shell = SHELLS - 1;
      for (double outer = INNERMOST * largest; shell > 0 && squares[p] > outer; shell--) {
        outer /= THINNESS;
      }
      for (int d = 0; d < sizes.length; d++) {
        sizes[d] = Math.abs(z.get(d, p));
      }
      shells[p] = shell;
      fronts.get(shell).add(sizes);
    }
    return shells;
  }

  /** Returns exp(constant + Σ_d slope_d u_d + curvature u_d²) at each point, for u = reach · z. */
  double[] exp(double constant, double[] slope, double curvature) {
    double[] values =
        quadratic(
            z,
            constant,
            Dense.tabulate(reach.length, d -> slope[d] * reach[d]),
            Dense.tabulate(reach.length, d -> curvature * reach[d] * reach[d]));
    // One exponential for each point is too few to repay compiling the vector loop.
    for (int p = 0; p < values.length; p++) {
      values[p] = Math.exp(values[p]);
    }
    return values;
  }

  private static double[] quadratic(Matrix z, double constant, double[] slope, double[] curvature) {
    int count = z.columns();
    double[] values = new double[count];
    Arrays.fill(values, constant);
    double[] row = new double[count];
    for (int d = 0; d < z.rows(); d++) {
      System.arraycopy(z.data(), d * count, row, 0, count);
      addQuadratic(slope[d], curvature[d], row, values);
    }
    return values;
  }

  /** Simple enough for C2 to vectorise. */
  private static void addQuadratic(double slope, double curvature, double[] row, double[] values) {
    for (int p = 0; p < row.length; p++) {
      values[p] += (slope + curvature * row[p]) * row[p];
    }
  }
}
