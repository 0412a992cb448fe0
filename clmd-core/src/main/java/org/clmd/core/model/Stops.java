package org.clmd.core.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;

/** The times within a run at which an input may jump. */
final class Stops {
  static final Stops NONE = new Stops(new double[0], new double[0], 0, 0);

  private final double[] times;

  /** Takes breakpoints in any order, each felt after each of the delays. */
  Stops(double[] breakpoints, double[] delays, double from, double to) {
    if (Arrays.stream(breakpoints).anyMatch(Double::isNaN)) {
      throw new InvalidInputException("a breakpoint of the law is NaN");
    }
    times =
        sorted(
            Arrays.stream(delays)
                .distinct()
                .flatMap(delay -> DoubleStream.of(breakpoints).map(t -> t + delay))
                .filter(t -> t > from && t < to)
                .toArray());
  }

  static double[] sorted(double[] times) {
    return Arrays.stream(times).sorted().distinct().toArray();
  }

  /** Returns a plant's dead times, once they are known to be sound. */
  static double[] delays(Plant plant) {
    double[] delays = plant.delays();
    Checks.values("the list of dead times", plant.signals().inputs(), delays);
    Arrays.stream(delays).forEach(delay -> Checks.nonNegative("a dead time", delay));
    return delays;
  }

  /** Returns by how much rounding may move a sum of times within a run. */
  static double rounding(double from, double to) {
    return 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
  }

  int count() {
    return times.length;
  }

  /** Returns the first stop after t, or infinity. */
  double after(double t) {
    int found = Arrays.binarySearch(times, t);
    int next = found >= 0 ? found + 1 : -found - 1;
    return next < times.length ? times[next] : Double.POSITIVE_INFINITY;
  }
}
