package org.clmd.core.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;

/** Damped Newton iterations towards a loop's rest, in scaled coordinates. */
final class EquilibriumSearch {
  private static final int MAX_ITERATIONS = 60;
  private static final int MAX_HALVINGS = 10;

  /** The longest step of the plant's state, in half ranges of the data. */
  private static final double MAX_STEP = 0.5;

  /**
   * The rate, as a share of the usual ones, that counts as rest; a fitted field's rounding is near
   * it.
   */
  private static final double REST = 1e-6;

  private final SteadyLoop loop;
  private final LinearAlgebraBackend backend = Plugins.backend("java");

  EquilibriumSearch(SteadyLoop loop) {
    this.loop = loop;
  }

  /** Returns the unknowns at rest that are reached from the plant at x under u. */
  Optional<double[]> from(double[] x, double[] u) {
    return from(loop.seed(x, u)).or(() -> loop.wound(x, u).flatMap(this::from));
  }

  Optional<double[]> from(double[] seed) {
    try {
      double[] w = descend(seed, Dense.tabulate(seed.length, i -> 1), 0);
      return Optional.of(w).filter(at -> Linear.norm(loop.residual(at)) < REST);
    } catch (NumericalException e) {
      // The iteration strayed to where the law or the field has no value.
      return Optional.empty();
    }
  }

  /**
   * Returns a point on a line of rest, as far as the model can tell. Newton's method would slide
   * along such a line, led by the model's error alone, so here it ignores flat directions.
   */
  Optional<double[]> onLine(double[] x, double[] u) {
    try {
      double[] seed = loop.seed(x, u);
      double[] w = descend(seed, doubt(seed), 1);
      return Optional.of(w).filter(at -> rests(at) && flatDirections(at) > 0);
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }

  /** Returns whether the model cannot tell the loop at w from one at rest. */
  boolean rests(double[] w) {
    double[] left = loop.residual(w);
    double[] doubt = doubt(w);
    return IntStream.range(0, w.length).allMatch(i -> Math.abs(left[i]) <= doubt[i]);
  }

  /** Returns in how many directions a typical step changes no rate beyond doubt. */
  int flatDirections(double[] w) {
    double[] values = backend.svd(slopes(w, doubt(w)), Execution.serial()).values().data();
    return (int) Arrays.stream(values).filter(value -> value < 1).count();
  }

  private double[] doubt(double[] w) {
    double[] error = RateError.at(loop.plant, loop.state(w), loop.input(w), loop.rates);
    return Dense.tabulate(w.length, i -> Math.max(REST, i < loop.n ? error[i] / loop.rates[i] : 0));
  }

  private Matrix slopes(double[] w, double[] units) {
    return Linear.inUnits(Differences.matrix(loop::residual, w, loop.scales), units, loop.scales);
  }

  /** Descends on the residual in given units, along the directions whose slope is over a floor. */
  private double[] descend(double[] seed, double[] units, double floor) {
    double[] w = seed;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      Optional<double[]> next = step(w, units, floor);
      if (next.isEmpty()) {
        break;
      }
      w = next.get();
    }
    return w;
  }

  /** Returns a point at which the loop is slower, if Newton's direction leads to one. */
  private Optional<double[]> step(double[] w, double[] units, double floor) {
    double[] left = residual(w, units);
    double speed = Linear.norm(left);
    if (Linear.norm(loop.residual(w)) < REST * REST) {
      return Optional.empty();
    }
    var svd = backend.svd(slopes(w, units), Execution.serial());
    double[] values = svd.values().data();
    double cutoff = Math.max(floor, w.length * Math.ulp(values[0]));
    double[] along = Dense.times(svd.u().transpose(), left);
    double[] step =
        Dense.times(
            svd.v(), Dense.tabulate(w.length, i -> values[i] > cutoff ? -along[i] / values[i] : 0));
    // With no typical sizes, the state's own size is the only measure of a long step.
    double reach = MAX_STEP * (loop.sizes.known() ? 1 : Math.max(1, Linear.norm(loop.state(w))));
    return DoubleStream.iterate(
            Math.min(1, reach / Linear.norm(loop.state(step))), share -> share / 2)
        .limit(MAX_HALVINGS)
        .mapToObj(share -> Dense.tabulate(w.length, i -> w[i] + share * step[i] * loop.scales[i]))
        .filter(next -> slower(next, units, 0.999 * speed))
        .findFirst();
  }

  private boolean slower(double[] w, double[] units, double speed) {
    try {
      return Linear.norm(residual(w, units)) < speed;
    } catch (NumericalException e) {
      return false;
    }
  }

  private double[] residual(double[] w, double[] units) {
    double[] left = loop.residual(w);
    return Dense.tabulate(left.length, i -> left[i] / units[i]);
  }
}
