package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Dense;

/** Joins points of rest that have a flat direction into lines and planes of equilibria. */
final class Lines {
  /** In typical sizes: points this close are neighbours on a line, even if it curves. */
  static final double NEIGHBOUR = 0.25;

  /** A shorter line is one point, about which the model is merely unsure. */
  private static final double LEAST_LENGTH = 0.5;

  private Lines() {}

  static List<Equilibrium> of(SteadyLoop loop, List<double[]> points, Execution execution) {
    EquilibriumSearch search = new EquilibriumSearch(loop);
    List<double[]> left = new ArrayList<>(points);
    List<Equilibrium> lines = new ArrayList<>();
    while (!left.isEmpty()) {
      List<double[]> line = new ArrayList<>(List.of(left.remove(0)));
      for (int k = 0; k < line.size(); k++) {
        double[] known = line.get(k);
        List<double[]> joined = left.stream().filter(w -> joins(loop, search, known, w)).toList();
        left.removeAll(joined);
        line.addAll(joined);
      }
      double[] middle =
          line.stream().min(Comparator.comparingDouble(w -> reach(loop, w, line))).orElseThrow();
      if (2 * reach(loop, middle, line) >= LEAST_LENGTH) {
        lines.add(new Equilibrium(loop, middle, line, search.flatDirections(middle), execution));
      }
    }
    return lines;
  }

  private static double reach(SteadyLoop loop, double[] from, List<double[]> line) {
    return line.stream().mapToDouble(w -> loop.sizes.distance(from, w)).max().orElseThrow();
  }

  /**
   * Points join if they are neighbours, or the loop rests at an uneven share of the way between.
   */
  private static boolean joins(SteadyLoop loop, EquilibriumSearch search, double[] a, double[] b) {
    try {
      return loop.sizes.distance(a, b) <= NEIGHBOUR
          || search.rests(Dense.tabulate(a.length, i -> a[i] + (b[i] - a[i]) / Math.E));
    } catch (NumericalException e) {
      return false;
    }
  }
}
