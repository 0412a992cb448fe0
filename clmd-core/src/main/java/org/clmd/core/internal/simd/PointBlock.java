package org.clmd.core.internal.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.clmd.api.Matrix;

/**
 * Up to {@link #CAPACITY} points packed by coordinate, and padded to whole vectors with the last.
 */
public final class PointBlock {
  /** With a few coordinates and weights, a block this long stays in the L1 cache. */
  public static final int CAPACITY = 512;

  final double[][] coordinates;
  private final int count;

  /** Packs the rows of {@code points} that {@code rows} gives for 0 to count − 1. */
  public PointBlock(Loops loops, Matrix points, int count, IntUnaryOperator rows) {
    this.count = count;
    coordinates = new double[points.columns()][loops.pad(count)];
    for (int q = 0; q < length(); q++) {
      int row = rows.applyAsInt(Math.min(q, count - 1));
      for (int d = 0; d < coordinates.length; d++) {
        coordinates[d][q] = points.get(row, d);
      }
    }
  }

  /** Packs all rows in order; block b starts at row b · CAPACITY. */
  public static List<PointBlock> split(Loops loops, Matrix points) {
    List<PointBlock> blocks = new ArrayList<>();
    for (int from = 0; from < points.rows(); from += CAPACITY) {
      int first = from;
      blocks.add(
          new PointBlock(loops, points, Math.min(CAPACITY, points.rows() - from), q -> first + q));
    }
    return blocks;
  }

  /** Returns the number of points. */
  public int count() {
    return count;
  }

  /** Returns the number of points with padding. */
  public int length() {
    return coordinates[0].length;
  }
}
