package org.clmd.core.control;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.model.Plant;

/** A state at which a closed loop rests, or a line of them. */
public final class Equilibrium {
  /** Real parts within this share of the fastest rate are too small for a learned model to sign. */
  private static final double MARGINAL = 1e-6;

  private final SteadyLoop loop;

  /** The loop's unknowns at rest; for a line, near its middle. */
  private final double[] point;

  /** The points found on a line, or the one point. */
  private final List<double[]> members;

  private final int dimension;
  private final List<Complex> eigenvalues;
  private final Lazy<List<Margins>> margins;
  private final Lazy<OptionalDouble> stableShare;

  Equilibrium(SteadyLoop loop, double[] point, Execution execution) {
    this(loop, point, List.of(point), 0, execution);
  }

  Equilibrium(
      SteadyLoop loop, double[] point, List<double[]> members, int dimension, Execution execution) {
    this.loop = loop;
    this.point = point;
    this.members = members;
    this.dimension = dimension;
    eigenvalues = loop.eigenvalues(point);
    margins = new Lazy<>(this::findMargins);
    stableShare =
        new Lazy<>(
            () ->
                execution.map(Band.draws(loop.plant), this::stableOn).stream()
                    .mapToDouble(stable -> stable ? 1 : 0)
                    .average());
  }

  /** Returns a copy of the state; for a line, one near its middle. */
  public double[] state() {
    return loop.state(point);
  }

  /**
   * Returns the plant's {@link Plant#readings} there: its states, or its outputs if it hides them.
   *
   * @since 1.1.0
   */
  public double[] reading() {
    return loop.reading(point);
  }

  /**
   * Returns the input there.
   *
   * @since 1.1.0
   */
  public double[] input() {
    return loop.input(point);
  }

  /**
   * Returns 0 for a lone point, 1 for a line of equilibria, 2 for a plane, and so on. A model
   * cannot tell a line from a drift that is slower than its own error.
   *
   * @since 1.1.0
   */
  public int dimension() {
    return dimension;
  }

  /**
   * Returns the readings at the points that were found of a line, one in each row, or at the lone
   * point.
   *
   * @since 1.1.0
   */
  public double[][] points() {
    return members.stream().map(loop::reading).toArray(double[][]::new);
  }

  /**
   * Returns two rows: the least and the greatest of each reading along a line, as far as it was
   * found.
   *
   * @since 1.1.0
   */
  public double[][] extent() {
    List<double[]> readings = members.stream().map(loop::reading).toList();
    return Dense.tabulate(
            2,
            readings.get(0).length,
            (end, i) ->
                readings.stream()
                    .mapToDouble(y -> y[i])
                    .reduce(end == 0 ? Math::min : Math::max)
                    .orElseThrow())
        .toArray();
  }

  /**
   * Returns the eigenvalues of the linearised loop, largest real part first. A sampled loop's pole
   * μ is given as ln(μ) / period. Of the endless ones that dead time brings, these are the slowest.
   */
  public List<Complex> eigenvalues() {
    return eigenvalues;
  }

  /** Returns whether every eigenvalue has a clearly negative real part, and this is no line. */
  public boolean stable() {
    return dimension == 0 && decays(eigenvalues, loop.controller.period());
  }

  /**
   * Returns whether the largest real part is too near zero to tell stable from unstable, as it is
   * along a line that attracts.
   */
  public boolean marginal() {
    return dimension > 0
        ? attracts()
        : Math.abs(eigenvalues.get(0).re())
            <= MARGINAL * pace(eigenvalues, loop.controller.period());
  }

  /**
   * Returns the margins at each input in turn, or none unless it is {@link #stable}.
   *
   * @since 1.1.0
   */
  public List<Margins> margins() {
    return margins.get();
  }

  /**
   * Returns the share, of 100 plants drawn from the model's doubt, on which the same controller has
   * a stable equilibrium near this one. There is none if the model gives no draws.
   *
   * @since 1.1.0
   */
  public OptionalDouble stableShare() {
    return dimension > 0 ? OptionalDouble.empty() : stableShare.get();
  }

  private List<Margins> findMargins() {
    if (!stable()) {
      return List.of();
    }
    LinearLoop linear = linearize();
    return IntStream.range(0, loop.sizes.inputs.length)
        .mapToObj(j -> new Margins(linear, j, eigenvalues))
        .toList();
  }

  LinearLoop linearize() {
    return loop.linearize(point);
  }

  private boolean stableOn(Plant draw) {
    try {
      SteadyLoop other = loop.on(draw, point);
      return new EquilibriumSearch(other)
          .from(point)
          .filter(w -> loop.sizes.distance(w, point) < 1)
          .filter(w -> decays(other.eigenvalues(w), loop.controller.period()))
          .isPresent();
    } catch (NumericalException e) {
      return false;
    }
  }

  static boolean decays(List<Complex> rates, double period) {
    return rates.isEmpty() || rates.get(0).re() < -MARGINAL * pace(rates, period);
  }

  /** Returns the fastest rate, but for modes that die within a period, which only sampling sets. */
  private static double pace(List<Complex> rates, double period) {
    return LinearLoop.fastest(rates.stream().filter(rate -> rate.re() * period > -1).toList());
  }

  /** Returns the rates of the motions that leave the equilibrium, and do not run along it. */
  private List<Complex> across() {
    return eigenvalues.stream()
        .sorted(Comparator.comparingDouble(Complex::abs))
        .skip(dimension)
        .sorted(Comparator.comparingDouble(rate -> -rate.re()))
        .toList();
  }

  boolean attracts() {
    return decays(across(), loop.controller.period());
  }

  /** Returns the slowest time constant of its approach, but at most a hundred of the fastest. */
  double timeConstant() {
    List<Complex> rates = across();
    return rates.isEmpty()
        ? loop.sizes.crossingTime(state())
        : 1 / Math.max(-rates.get(0).re(), pace(rates, loop.controller.period()) / 100);
  }

  /** Returns how far x is from the nearest point that was found of it, in typical sizes. */
  double distance(double[] x) {
    return members.stream().mapToDouble(w -> loop.sizes.distance(w, x)).min().orElseThrow();
  }
}
