package org.clmd.core.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.model.ClosedLoop;

/** Damped Newton iterations towards a zero of a closed loop's field, in scaled coordinates. */
final class EquilibriumSearch {
  private static final int MAX_ITERATIONS = 60;
  private static final int MAX_HALVINGS = 10;

  /** The longest step, in half ranges of the data. */
  private static final double MAX_STEP = 0.5;

  /**
   * The rate, as a share of the usual ones, that counts as rest; a fitted field's rounding is near
   * it.
   */
  private static final double REST = 1e-6;

  private final ClosedLoop loop;
  private final LinearAlgebraBackend backend = Plugins.backend("java");
  private final double[] scales;
  private final double[] rates;

  EquilibriumSearch(ClosedLoop loop) {
    this.loop = loop;
    scales = loop.plant().coverage().scales();
    rates = RateScales.of(loop.plant(), scales);
  }

  Optional<Equilibrium> from(double[] seed) {
    try {
      double[] x = seed;
      for (int i = 0; i < MAX_ITERATIONS; i++) {
        Optional<double[]> next = step(x);
        if (next.isEmpty()) {
          break;
        }
        x = next.get();
      }
      return speed(x) < REST && loop.plant().coverage().contains(x)
          ? Optional.of(new Equilibrium(x, jacobian(x)))
          : Optional.empty();
    } catch (NumericalException e) {
      // The iteration strayed to where the law or the field has no value.
      return Optional.empty();
    }
  }

  /** Returns a state at which the loop is slower, if Newton's direction leads to one. */
  private Optional<double[]> step(double[] x) {
    int n = x.length;
    Matrix jacobian = jacobian(x);
    double[] field = loop.field(x);
    double[] step =
        Dense.leastSquares(
                backend,
                Dense.tabulate(n, n, (i, j) -> jacobian.get(i, j) * scales[j] / rates[i]),
                Dense.tabulate(n, 1, (i, j) -> -field[i] / rates[i]))
            .data();
    double length = Math.min(1, MAX_STEP / Math.sqrt(Dense.dot(step, step)));
    double speed = speed(x);
    return DoubleStream.iterate(length, share -> share / 2)
        .limit(MAX_HALVINGS)
        .mapToObj(share -> Dense.tabulate(n, i -> x[i] + share * step[i] * scales[i]))
        .filter(next -> speed(next) < 0.999 * speed)
        .findFirst();
  }

  private Matrix jacobian(double[] x) {
    return Matrix.of(Differences.jacobian(loop::field, x, scales));
  }

  private double speed(double[] x) {
    double[] field = loop.field(x);
    Arrays.setAll(field, i -> field[i] / rates[i]);
    return Math.sqrt(Dense.dot(field, field));
  }
}
