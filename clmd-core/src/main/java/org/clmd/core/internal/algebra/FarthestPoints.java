package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;

/**
 * Rows that fill a point cloud evenly: each is the farthest from all before it.
 *
 * @param radius how far the rest of the cloud lies from them, at most
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record FarthestPoints(int[] rows, double radius) {
  /** Picks up to {@code count} distinct rows, starting nearest the origin. */
  public static FarthestPoints of(Matrix points, int count) {
    Matrix byCoordinate = points.transpose();
    double[] nearest = squaredDistances(byCoordinate, new double[points.columns()]);
    int next =
        IntStream.range(0, nearest.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> nearest[i]))
            .orElseThrow();
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    int[] rows = new int[Math.min(count, points.rows())];
    int found = 0;
    while (found < rows.length && nearest[next] > 0) {
      rows[found++] = next;
      next = approach(nearest, squaredDistances(byCoordinate, points.row(next)));
    }
    return new FarthestPoints(Arrays.copyOf(rows, found), Math.sqrt(nearest[next]));
  }

  private static int approach(double[] nearest, double[] distances) {
    int farthest = 0;
    for (int i = 0; i < nearest.length; i++) {
      nearest[i] = distances[i] < nearest[i] ? distances[i] : nearest[i];
      farthest = nearest[i] > nearest[farthest] ? i : farthest;
    }
    return farthest;
  }

  private static double[] squaredDistances(Matrix byCoordinate, double[] x) {
    double[] sums = new double[byCoordinate.columns()];
    for (int d = 0; d < x.length; d++) {
      for (int i = 0; i < sums.length; i++) {
        double difference = byCoordinate.get(d, i) - x[d];
        sums[i] += difference * difference;
      }
    }
    return sums;
  }
}
