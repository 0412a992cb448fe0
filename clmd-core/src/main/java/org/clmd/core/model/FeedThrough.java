package org.clmd.core.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;

/** Readings that depend on the input at the same instant, through the D of y = h(x) + D u. */
final class FeedThrough {
  private static final int MAX_ITERATIONS = 30;

  /** In typical sizes of an input; far under the integrator's tolerance. */
  private static final double SOLVED = 1e-12;

  private FeedThrough() {}

  /**
   * Returns the input taken to have acted before a run: the one that comes nearest to holding x.
   */
  static double[] before(Plant plant, double[] x) {
    int m = plant.signals().inputCount();
    if (m == 0 || !plant.hidesStates()) {
      return new double[m];
    }
    Coverage coverage = plant.coverage();
    double[] scales = coverage.scales();
    double[] sizes = coverage.inputScales();
    UnaryOperator<double[]> rate =
        u -> {
          double[] field = plant.field(x, u);
          return Dense.tabulate(field.length, i -> field[i] / scales[i]);
        };
    double[] u =
        Arrays.stream(coverage.inputSamples())
            .limit(MAX_ITERATIONS)
            .min(Comparator.comparingDouble(at -> Linear.norm(rate.apply(at))))
            .orElse(new double[m]);
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      double[] left = rate.apply(u);
      Matrix slopes = Differences.matrix(rate, u, sizes);
      double[] step =
          Dense.leastSquares(Plugins.backend("java"), slopes, Dense.column(left)).data();
      double[] next = Linear.sum(u, -1, step);
      if (!(Linear.norm(rate.apply(next)) < 0.999 * Linear.norm(left))) {
        break;
      }
      u = next;
    }
    return u;
  }

  /**
   * Solves u = law(reading(x, u)) for the inputs that act at once, and returns the readings.
   *
   * @param u the other inputs and a guess at these, which the solution replaces
   * @throws NumericalException if the algebraic loop has no solution that Newton's method finds
   */
  static double[] settle(
      Plant plant, double[] x, double[] u, boolean[] instant, UnaryOperator<double[]> law) {
    double[] y = plant.reading(x, u);
    double[] wanted = merge(u, instant, law.apply(y));
    if (plant.hidesStates() && !Arrays.equals(y, plant.reading(x, wanted))) {
      double[] given = wanted;
      wanted =
          solve(
                  at -> Linear.sum(at, -1, merge(given, instant, law.apply(plant.reading(x, at)))),
                  given,
                  plant.coverage().inputScales())
              .orElseThrow(
                  () ->
                      new NumericalException(
                          "the law and the plant's feed-through form an algebraic loop with no solution; give the controller a period"));
      y = plant.reading(x, wanted);
    }
    System.arraycopy(wanted, 0, u, 0, u.length);
    return y;
  }

  private static double[] merge(double[] u, boolean[] instant, double[] commanded) {
    return Dense.tabulate(u.length, j -> instant[j] ? commanded[j] : u[j]);
  }

  private static Optional<double[]> solve(
      UnaryOperator<double[]> mismatch, double[] guess, double[] sizes) {
    double[] u = guess;
    double[] left = mismatch.apply(u);
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      double size = size(left, u, sizes);
      if (size <= SOLVED) {
        return Optional.of(u);
      }
      Optional<Matrix> step =
          Linear.solve(Differences.matrix(mismatch, u, sizes), Dense.column(left));
      if (step.isEmpty()) {
        break;
      }
      // A saturating law sends full steps from one limit to the other.
      double[] from = u;
      double share = 1;
      do {
        u = Linear.sum(from, -share, step.get().data());
        left = mismatch.apply(u);
        share /= 2;
      } while (size(left, from, sizes) >= size && share > SOLVED);
    }
    // A model's own rounding may stall the iteration just short.
    return Optional.of(u).filter(at -> size(mismatch.apply(at), at, sizes) <= Math.sqrt(SOLVED));
  }

  private static double size(double[] mismatch, double[] u, double[] sizes) {
    return Linear.norm(Dense.tabulate(u.length, j -> mismatch[j] / (sizes[j] + Math.abs(u[j]))));
  }
}
