package org.clmd.core.model;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.clmd.api.InvalidInputException;

/**
 * What feeds a plant during one run. The run is cut into spans, within each of which the input is
 * smooth. The state w is the plant's, followed by that of any continuous controller.
 */
interface Drive {
  /** More spans than this would take minutes, and mostly come from a mistaken unit. */
  int MAX_SPANS = 10_000_000;

  /** Returns the simplest drive that honours a loop's dead times and outputs. */
  static Drive of(ClosedLoop loop) {
    Plant plant = loop.plant();
    if (loop.law() instanceof RecordedInput recorded) {
      return new RecordedDrive(plant, recorded);
    }
    return plant.hidesStates() || Arrays.stream(plant.delays()).anyMatch(delay -> delay > 0)
        ? new ContinuousDrive(plant, new StaticController(loop.law(), 0))
        : new DirectDrive(loop);
  }

  /** Returns how many spans of a length fill a run, and refuses too many. */
  static long count(double from, double to, double length, String what, String remedy) {
    double count = Math.ceil((to - from) / length);
    if (count > MAX_SPANS || length < 1e3 * Math.ulp(Math.abs(from) + Math.abs(to))) {
      throw new InvalidInputException(
          what
              + " of "
              + length
              + " is too short for a run from "
              + from
              + " to "
              + to
              + "; "
              + remedy);
    }
    return (long) count;
  }

  /** Prepares a run between two times, and returns about how many spans it has. */
  long plan(double from, double to);

  /** Returns the first w. */
  default double[] start(double t, double[] x) {
    return x.clone();
  }

  /** Begins the span at t, and returns its end, which may be infinite. */
  double enter(double t, double[] w);

  /** Writes dw/dt, at a time in the span. */
  void rate(double t, double[] w, double[] rate);

  /** Writes the inputs as they are commanded and as they arrive, at a time in the span. */
  void inputs(double t, double[] w, double[] commanded, double[] arriving);

  /** Takes note of a finished step, given w at any time within it. */
  default void accept(double from, double to, DoubleFunction<double[]> path) {}

  /** Returns how far before a span's end a time still counts as that end. */
  default double slack() {
    return 0;
  }

  /** Returns whether the spans end wherever the input may jump, so that steps need no limit. */
  default boolean knowsItsJumps() {
    return true;
  }

  /** Returns whether the input may change with time alone. */
  default boolean timeVarying() {
    return true;
  }
}
