package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.List;

/**
 * A few corners that bound points of the unit cube: for each point, some corner is at least as
 * large in every coordinate.
 */
final class Front {
  /** Corners lie on a grid of this many steps, or a coarser one if they would be too many. */
  static final int FINEST_GRID = 32;

  private final int capacity;
  private List<double[]> corners = new ArrayList<>();
  private int grid = FINEST_GRID;

  Front(int capacity) {
    this.capacity = capacity;
  }

  List<double[]> corners() {
    return corners;
  }

  void add(double[] z) {
    cover(z);
    while (corners.size() > capacity && grid > 1) {
      grid /= 2;
      List<double[]> finer = corners;
      corners = new ArrayList<>();
      finer.forEach(this::cover);
    }
  }

  /** Adds a corner beyond z unless there is one, and drops those that it makes idle. */
  private void cover(double[] z) {
    for (int k = 0; k < corners.size(); k++) {
      if (isBeyond(corners.get(k), z)) {
        // The next point is likely to be near this one.
        corners.set(k, corners.set(0, corners.get(k)));
        return;
      }
    }
    double[] corner = new double[z.length];
    for (int d = 0; d < z.length; d++) {
      corner[d] = Math.max(1, Math.ceil(z[d] * grid)) / grid;
    }
    corners.removeIf(other -> isBeyond(corner, other));
    corners.add(0, corner);
  }

  private static boolean isBeyond(double[] corner, double[] z) {
    boolean beyond = true;
    for (int d = 0; d < z.length; d++) {
      beyond &= z[d] <= corner[d];
    }
    return beyond;
  }
}
