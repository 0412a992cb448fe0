package org.clmd.core.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;

/**
 * How far a stable loop is from instability, when it is cut at one input and the others stay
 * closed. The loop gain L includes the dead times and the sampling exactly. Frequencies are in
 * radians for each unit of time, and a margin that nothing limits is infinite.
 *
 * @since 1.1.0
 */
public final class Margins {
  private static final int POINTS_PER_DECADE = 25;

  /** How far the search reaches beyond the loop's slowest and fastest rates, as a factor. */
  private static final double REACH = 100;

  /** A pole this much slower than the fastest is an integrator. */
  private static final double INTEGRATOR = 1e-9;

  /** The most that L turns between two frequencies, in radians, so that no crossing hides. */
  private static final double TURN = 0.2;

  private static final int MAX_HALVINGS = 16;
  private static final int MAX_POINTS = 20_000;
  private static final int BISECTIONS = 30;

  /** A loop gain under this is rounding, and limits nothing. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Where |L| is under this share of the crossing that sets the gain margin, none can beat it. */
  private static final double CONTENDER = 0.2;

  private record Point(double frequency, Complex gain) {
    double phase() {
      return Math.atan2(gain.im(), gain.re());
    }
  }

  private final LinearLoop loop;
  private final int input;
  private final List<Point> curve = new ArrayList<>();

  /** Whether the curve has ended, since a dead time winds it faster than is worth following. */
  private boolean faded;

  private int evaluations;
  private double gainMargin = Double.POSITIVE_INFINITY;
  private double lowerGainMargin;
  private double phaseMargin = Double.POSITIVE_INFINITY;
  private double delayMargin = Double.POSITIVE_INFINITY;
  private OptionalDouble gainCrossover = OptionalDouble.empty();
  private OptionalDouble phaseCrossover = OptionalDouble.empty();

  Margins(LinearLoop loop, int input, List<Complex> closedLoopRates) {
    this.loop = loop;
    this.input = input;
    List<Point> points =
        DoubleStream.of(grid(closedLoopRates))
            .mapToObj(this::at)
            .flatMap(Optional::stream)
            .toList();
    at(0).ifPresent(this::onRealAxis);
    curve.add(points.get(0));
    for (int k = 1; k < points.size(); k++) {
      scan(points.get(k - 1), points.get(k), MAX_HALVINGS);
    }
    Point last = points.get(points.size() - 1);
    if (loop.period > 0) {
      onRealAxis(last);
    } else if (last.gain.abs() >= 1) {
      // A gain that never rolls off is turned to -1 by the least delay.
      delayMargin = 0;
    }
  }

  /** Returns frequencies spread evenly in their logarithm, with some about each resonance. */
  private double[] grid(List<Complex> closedLoopRates) {
    List<Complex> rates =
        Stream.concat(closedLoopRates.stream(), loop.openLoopRates().stream()).toList();
    double fastest =
        Math.max(LinearLoop.fastest(rates), loop.longestDelay > 0 ? 1 / loop.longestDelay : 0);
    double highest = loop.period > 0 ? Math.PI / loop.period : REACH * fastest;
    double lowest =
        rates.stream()
                .mapToDouble(Complex::abs)
                .filter(rate -> rate > INTEGRATOR * fastest)
                .reduce(highest, Math::min)
            / REACH;
    int steps = (int) Math.ceil(POINTS_PER_DECADE * Math.log10(highest / lowest));
    DoubleStream even =
        DoubleStream.of(
            Dense.tabulate(steps, k -> lowest * Math.pow(highest / lowest, (double) k / steps)));
    DoubleStream resonances =
        rates.stream()
            .filter(rate -> rate.im() > 0)
            .flatMapToDouble(rate -> DoubleStream.of(rate.im() - rate.re(), rate.im() + rate.re()))
            .filter(frequency -> frequency > lowest && frequency < highest);
    return DoubleStream.concat(DoubleStream.concat(even, resonances), DoubleStream.of(highest))
        .sorted()
        .distinct()
        .toArray();
  }

  private Optional<Point> at(double frequency) {
    return loop.gain(input, frequency).map(gain -> new Point(frequency, gain));
  }

  private Optional<Point> between(Point from, Point to) {
    return at(Math.sqrt(from.frequency * to.frequency));
  }

  private void scan(Point from, Point to, int halvings) {
    double size = Math.max(from.gain.abs(), to.gain.abs());
    double turn = Math.abs(Math.IEEEremainder(to.phase() - from.phase(), 2 * Math.PI));
    boolean coarse = Math.max(turn, (to.frequency - from.frequency) * loop.longestDelay) > TURN;
    boolean matters =
        size > Math.max(NEGLIGIBLE, loop.longestDelay > 0 ? CONTENDER / gainMargin : 0)
            && evaluations < MAX_POINTS;
    if (coarse && !matters) {
      faded = true;
      return;
    }
    Optional<Point> middle = coarse && halvings > 0 ? between(from, to) : Optional.empty();
    if (middle.isPresent()) {
      evaluations++;
      scan(from, middle.get(), halvings - 1);
      scan(middle.get(), to, halvings - 1);
      return;
    }
    crossing(from, to, point -> point.gain.abs() > 1).ifPresent(this::onUnitCircle);
    // A sharper turn is a jump through a pole or a zero.
    if (turn < Math.PI / 2 && from.gain.re() < 0 && size > CONTENDER / gainMargin) {
      crossing(from, to, point -> point.gain.im() > 0).ifPresent(this::onRealAxis);
    }
    if (!faded) {
      curve.add(to);
    }
  }

  private Optional<Point> crossing(Point from, Point to, Predicate<Point> side) {
    if (side.test(from) == side.test(to)) {
      return Optional.empty();
    }
    Point below = from;
    Point above = to;
    for (int i = 0; i < BISECTIONS; i++) {
      Point middle = between(below, above).orElse(below);
      if (side.test(middle) == side.test(below)) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return Optional.of(below);
  }

  private void onRealAxis(Point point) {
    double factor = -1 / point.gain.re();
    if (factor > 1 && factor < Math.min(gainMargin, 1 / NEGLIGIBLE)) {
      gainMargin = factor;
      phaseCrossover = OptionalDouble.of(point.frequency);
    } else if (factor > NEGLIGIBLE && factor <= 1) {
      lowerGainMargin = Math.max(lowerGainMargin, factor);
    }
  }

  private void onUnitCircle(Point point) {
    double lag = Math.PI + point.phase();
    double degrees = Math.toDegrees(Math.min(lag, 2 * Math.PI - lag));
    if (degrees < phaseMargin) {
      phaseMargin = degrees;
      gainCrossover = OptionalDouble.of(point.frequency);
    }
    delayMargin = Math.min(delayMargin, lag / point.frequency);
  }

  /** Returns the factor by which the gain may rise. */
  public double gainMargin() {
    return gainMargin;
  }

  /** Returns the factor to which the gain may fall: over 0 where, say, the plant is unstable. */
  public double lowerGainMargin() {
    return lowerGainMargin;
  }

  /** Returns the least change of phase, in degrees, that makes the loop unstable. */
  public double phaseMargin() {
    return phaseMargin;
  }

  /** Returns the further dead time whose lag uses up the phase where |L| = 1. */
  public double delayMargin() {
    return delayMargin;
  }

  /** Returns the frequency of the phase margin, where |L| = 1. */
  public OptionalDouble gainCrossover() {
    return gainCrossover;
  }

  /** Returns the frequency of the gain margin, where L is real and negative. */
  public OptionalDouble phaseCrossover() {
    return phaseCrossover;
  }

  /**
   * Returns L at a frequency, with the sign for which −1 is the critical point.
   *
   * @throws NumericalException at a pole
   */
  public Complex response(double frequency) {
    return at(Checks.nonNegative("the frequency", frequency))
        .orElseThrow(
            () -> new NumericalException("the loop has a pole at the frequency " + frequency))
        .gain;
  }

  /** Returns increasing frequencies for a Bode plot, close enough to show every resonance. */
  public double[] frequencies() {
    return curve.stream().mapToDouble(Point::frequency).toArray();
  }

  /** Returns |L| at the {@link #frequencies}. */
  public double[] magnitudes() {
    return curve.stream().mapToDouble(point -> point.gain.abs()).toArray();
  }

  /** Returns the phase of L at the {@link #frequencies}, in degrees and without jumps of a turn. */
  public double[] phases() {
    double[] phases = curve.stream().mapToDouble(point -> Math.toDegrees(point.phase())).toArray();
    for (int k = 0; k < phases.length; k++) {
      // Integrators and unstable poles start a loop at a lag, not at a lead.
      double before = k == 0 ? -135 : phases[k - 1];
      phases[k] = before + Math.IEEEremainder(phases[k] - before, 360);
    }
    return phases;
  }
}
