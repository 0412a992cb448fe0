package org.clmd.core.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Plant;

/** Searches for points [x, u] at which a plant rests and has wanted readings, by Gauss-Newton. */
final class Trim {
  /** An input curve may give several answers or a flat start, so several samples are tried. */
  private static final int SEEDS = 8;

  private static final int MAX_ITERATIONS = 60;

  /** The longest step, in typical sizes, until the search has come further than that. */
  private static final double MAX_STEP = 0.5;

  /** The weight of what is only wished for, beside what must hold. Its error goes as the square. */
  private static final double WISH = 1e-4;

  /** A step or a rate under this share of its typical size is none. */
  private static final double SETTLED = 1e-9;

  /** A rate under this share of the usual one is rest; a fitted field's rounding is near it. */
  private static final double REST = 1e-6;

  private final Sizes sizes;
  private final Plant plant;
  private final int n;
  private final double[] wanted;
  private final double[] units;
  private final double[] turns;
  private final double[] rates;

  Trim(Sizes sizes, double[] wanted) {
    this.sizes = sizes;
    this.wanted = wanted;
    plant = sizes.plant;
    n = sizes.states.length;
    double[] typical = sizes.readings();
    units =
        Dense.tabulate(
            wanted.length, i -> sizes.known() ? typical[i] : Math.max(1, Math.abs(wanted[i])));
    turns = sizes.turns();
    rates = sizes.rates(plant.hidesStates() ? sizes.meanState() : wanted);
  }

  private double[] state(double[] point) {
    return Arrays.copyOf(point, n);
  }

  private double[] input(double[] point) {
    return Arrays.copyOfRange(point, n, point.length);
  }

  double[] reading(double[] point) {
    return plant.reading(state(point), input(point));
  }

  private double[] miss(double[] point) {
    double[] y = reading(point);
    return Dense.tabulate(y.length, i -> Sizes.wrap(y[i] - wanted[i], turns[i]) / units[i]);
  }

  /** Returns the most by which a reading misses, in typical sizes. */
  double distance(double[] point) {
    return Arrays.stream(miss(point)).map(Math::abs).max().orElseThrow();
  }

  private double[] motion(double[] point) {
    return divided(plant.field(state(point), input(point)), rates);
  }

  /** Returns each rate in units of the model's error in it. */
  double[] excess(double[] point) {
    double[] x = state(point);
    double[] u = input(point);
    return divided(plant.field(x, u), RateError.at(plant, x, u, rates));
  }

  private static double[] divided(double[] values, double[] by) {
    return Dense.tabulate(values.length, i -> values[i] / by[i]);
  }

  /**
   * Returns points to search from, best first. Where the readings are the state, each is that state
   * with an input that slows it most.
   */
  List<double[]> seeds() {
    List<double[]> near =
        IntStream.range(0, sizes.samples.length)
            .mapToObj(k -> Linear.join(sizes.samples[k], sizes.inputSamples[k]))
            .map(point -> new Ranked(Dense.row(point), Linear.norm(miss(point))))
            .sorted(Comparator.comparingDouble(Ranked::cost))
            .limit(SEEDS)
            .map(ranked -> ranked.point.data())
            .toList();
    // A plant with no data is tried at both ends of its inputs' range, since u² is flat between.
    Stream<double[]> guesses =
        Stream.of(0, 1, -1)
            .map(
                side ->
                    Linear.join(
                        sizes.meanState(), Linear.sum(sizes.meanInput(), side, sizes.inputs)));
    List<double[]> seeds = Stream.concat(near.stream(), guesses).toList();
    if (plant.hidesStates()) {
      return seeds;
    }
    // From zero, an affine plant gets the least of the inputs that hold it.
    Stream<double[]> starts =
        affine(seeds)
            ? Stream.of(new double[sizes.inputs.length])
            : seeds.stream().map(this::input);
    return starts
        .map(this::slowest)
        .map(point -> new Ranked(Dense.row(point), Math.max(1, Linear.norm(excess(point)))))
        .sorted(Comparator.comparingDouble(Ranked::cost))
        .map(ranked -> ranked.point.data())
        .toList();
  }

  private record Ranked(Matrix point, double cost) {}

  private boolean affine(List<double[]> seeds) {
    try {
      Matrix atZero = effects(new double[sizes.inputs.length], rates);
      return seeds.stream()
          .map(seed -> Linear.sum(effects(input(seed), rates), -1, atZero))
          .allMatch(change -> Linear.norm(change.data()) <= REST);
    } catch (NumericalException e) {
      return false;
    }
  }

  /** Returns B at the wanted state, for typical inputs and in given units of rate. */
  private Matrix effects(double[] u, double[] rateUnits) {
    return Linear.inUnits(Matrix.of(plant.linearize(wanted, u).b()), rateUnits, sizes.inputs);
  }

  private double[] slowest(double[] start) {
    double[] doubt = RateError.at(plant, wanted, slowest(start, rates, 0), rates);
    return Linear.join(wanted, slowest(start, doubt, 1));
  }

  /** Minimises the rates in given units, ignoring entries of B whose effect is under the floor. */
  private double[] slowest(double[] start, double[] rateUnits, double floor) {
    double[] u = start;
    for (int i = 0; i < MAX_ITERATIONS && u.length > 0; i++) {
      Matrix all = effects(u, rateUnits);
      Matrix clear =
          Dense.tabulate(
              n, u.length, (r, j) -> Math.abs(all.get(r, j)) > floor ? all.get(r, j) : 0);
      double[] step = step(clear, divided(plant.field(wanted, u), rateUnits));
      double[] next = moved(u, 1, step, sizes.inputs);
      if (Linear.norm(step) < SETTLED || !Checks.finite(next)) {
        break;
      }
      u = next;
    }
    return u;
  }

  private static double[] step(Matrix slopes, double[] residual) {
    return Dense.leastSquares(Plugins.backend("java"), slopes, Dense.column(residual)).data();
  }

  private static double[] moved(double[] from, double share, double[] step, double[] scales) {
    return Dense.tabulate(from.length, i -> from[i] - share * step[i] * scales[i] + 0.0);
  }

  /** Returns the point of rest whose readings miss least. */
  Optional<double[]> nearestRest(List<double[]> seeds) {
    return best(seeds, this::motion, this::miss, REST);
  }

  /** Returns the point with the wanted readings that moves least. */
  Optional<double[]> calmest(List<double[]> seeds) {
    return best(seeds, this::miss, this::motion, Double.POSITIVE_INFINITY);
  }

  private Optional<double[]> best(
      List<double[]> seeds,
      UnaryOperator<double[]> must,
      UnaryOperator<double[]> wish,
      double tolerance) {
    ToDoubleFunction<double[]> cost =
        point -> Linear.norm(must.apply(point)) / WISH + Linear.norm(wish.apply(point));
    Optional<double[]> best = Optional.empty();
    for (double[] seed : seeds) {
      Optional<double[]> found =
          solve(seed, must, wish).filter(point -> Linear.norm(must.apply(point)) <= tolerance);
      best = Stream.concat(best.stream(), found.stream()).min(Comparator.comparingDouble(cost));
      if (best.filter(point -> cost.applyAsDouble(point) < WISH).isPresent()) {
        break;
      }
    }
    return best;
  }

  private Optional<double[]> solve(
      double[] seed, UnaryOperator<double[]> must, UnaryOperator<double[]> wish) {
    try {
      UnaryOperator<double[]> both =
          point ->
              Linear.join(
                  must.apply(point), Arrays.stream(wish.apply(point)).map(v -> WISH * v).toArray());
      return Optional.of(descend(descend(seed, both), must));
    } catch (NumericalException e) {
      // The search strayed to where the field has no value.
      return Optional.empty();
    }
  }

  private double[] descend(double[] seed, UnaryOperator<double[]> residual) {
    double[] scales = Linear.join(plant.hidesStates() ? sizes.states : units, sizes.inputs);
    double[] point = seed;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      double[] left = residual.apply(point);
      Matrix slopes = Differences.matrix(residual, point, scales);
      double[] step =
          step(Linear.inUnits(slopes, Dense.tabulate(left.length, k -> 1), scales), left);
      double length = Linear.norm(step);
      if (length < SETTLED || Linear.norm(left) < SETTLED * WISH) {
        break;
      }
      double reach =
          MAX_STEP * Math.max(1, Linear.norm(divided(Linear.sum(point, -1, seed), scales)));
      point = moved(point, Math.min(1, reach / length), step, scales);
    }
    return point;
  }
}
