package org.clmd.core.internal.mpc;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Coverage;
import org.jspecify.annotations.Nullable;

/**
 * The squared distance of a knot from where the data are: from the box of the recorded states and
 * inputs, and from balls about a few states that cover all the others. It is zero on the data, and
 * at the target, which it must not pull away.
 */
final class DataRegion {
  private static final int LANDMARKS = 64;

  /** In typical sizes; it closes the cracks between densely sampled paths. */
  private static final double MIN_RADIUS = 0.25;

  /** How far a model holds beyond its box, in typical sizes, which are half ranges. */
  private static final double MARGIN = 0.1;

  private final Coordinates knots;
  private final double[][] landmarks;
  private final double covering;
  private final Box recorded;
  private final Box box;
  private final double[] away;
  private double radius;
  private double allowance = Double.POSITIVE_INFINITY;

  /** The last landmark that was nearest, which is near enough for most of the next knots. */
  private int nearest;

  DataRegion(Coverage coverage, Coordinates knots) {
    this.knots = knots;
    Matrix states =
        Matrix.of(
            Arrays.stream(coverage.samples())
                .map(x -> knots.scaled(0, x))
                .toArray(double[][]::new));
    FarthestPoints spread = FarthestPoints.of(states, LANDMARKS);
    landmarks = Dense.rows(states, spread.rows()).toArray();
    covering = Math.max(MIN_RADIUS, spread.radius());
    double[][] inputs = coverage.inputSamples();
    int m = knots.size() - states.columns();
    double[] least =
        Dense.tabulate(m, j -> Arrays.stream(inputs).mapToDouble(u -> u[j]).min().orElseThrow());
    double[] most =
        Dense.tabulate(m, j -> Arrays.stream(inputs).mapToDouble(u -> u[j]).max().orElseThrow());
    recorded =
        new Box(Linear.join(coverage.lower(), least), Linear.join(coverage.upper(), most))
            .in(knots, 0);
    box = Box.unbounded(knots.size());
    away = new double[states.columns()];
  }

  /**
   * Widens the region, if need be, to hold the target. A run that starts outside is not hurried
   * back, but may go no further out than the nearest that it has been.
   */
  void include(double[] target, double[] start) {
    radius = covering;
    double outside = beyond(start);
    for (int i = 0; i < away.length; i++) {
      outside =
          knots.turns()[i] > 0
              ? outside
              : Math.max(outside, Math.abs(recorded.excess(i, start[i])) - MARGIN);
    }
    allowance = Math.min(allowance, outside);
    radius += Math.max(allowance, beyond(target));
    for (int i = 0; i < target.length; i++) {
      if (knots.turns()[i] == 0) {
        double margin = MARGIN + (i < away.length ? allowance : 0);
        box.lower()[i] = Math.min(recorded.lower()[i], target[i]) - margin;
        box.upper()[i] = Math.max(recorded.upper()[i], target[i]) + margin;
      }
    }
  }

  /** Returns the weighted squares, and adds their derivatives to a model if one is given. */
  double cost(double weight, double[] z, @Nullable Quadratic model) {
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      double excess = box.excess(i, z[i]);
      sum += excess * excess;
      if (model != null && excess != 0) {
        model.add(i, weight * excess, weight);
      }
    }
    double excess = beyond(z);
    if (model != null && excess > 0) {
      for (int i = 0; i < away.length; i++) {
        away[i] = knots.difference(i, z[i], landmarks[nearest][i]) / (radius + excess);
      }
      model.add(away, weight * excess, weight);
    }
    return weight * (sum + excess * excess);
  }

  private double beyond(double[] z) {
    double least = squares(z, nearest);
    for (int k = 0; k < landmarks.length && least > radius * radius; k++) {
      double squares = squares(z, k);
      if (squares < least) {
        least = squares;
        nearest = k;
      }
    }
    return least > radius * radius ? Math.sqrt(least) - radius : 0;
  }

  private double squares(double[] z, int landmark) {
    double[] centre = landmarks[landmark];
    double sum = 0;
    for (int i = 0; i < centre.length; i++) {
      double difference = knots.difference(i, z[i], centre[i]);
      sum += difference * difference;
    }
    return sum;
  }
}
