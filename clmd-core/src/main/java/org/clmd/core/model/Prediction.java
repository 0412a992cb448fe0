package org.clmd.core.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;

/** A predicted path, or as much of it as is valid. It always holds its first time. */
public final class Prediction {
  /** The most times in a {@link #grid}. */
  private static final int MAX_TIMES = 10_000_000;

  /** Judging whether the data cover a point may cost as much as predicting a hundred. */
  private static final int MAX_JUDGED = 1001;

  /** How a prediction ended. */
  public enum Status {
    /** It reached the last time. */
    COMPLETE,
    /** The state grew without bound. */
    DIVERGED,
    /** The law or the field was infinite or NaN. */
    NOT_FINITE,
    /** The evaluations ran out, as they do when a loop is stiff or chatters. */
    BUDGET_EXHAUSTED
  }

  private final Plant plant;
  private final double[] times;
  private final Recording rows;
  private final Status status;
  private final String reason;

  Prediction(Plant plant, double[] times, Recording rows, Status status, String reason) {
    this.plant = plant;
    this.times = Arrays.copyOf(times, rows.size());
    this.rows = rows;
    this.status = status;
    this.reason = reason;
  }

  /**
   * Tabulates a path that is known in closed form, up to the first state that is not finite.
   *
   * @param path the state at each time
   * @throws NumericalException if the first state is not finite
   */
  public static Prediction of(ClosedLoop loop, double[] times, DoubleFunction<double[]> path) {
    Checks.times(times);
    Plant plant = loop.plant();
    if (Arrays.stream(plant.delays()).anyMatch(delay -> delay > 0)) {
      throw new InvalidInputException("a path in closed form cannot honour the plant's dead time");
    }
    Drive drive = Drive.of(loop);
    Recording rows = new Recording(plant, times.length);
    drive.plan(times[0], times[times.length - 1]);
    for (double t : times) {
      double[] x = path.apply(t);
      if (!Checks.finite(x)) {
        String reason = "the prediction overflowed at t = " + t;
        if (rows.size() == 0) {
          throw new NumericalException(reason);
        }
        return new Prediction(plant, times, rows, Status.DIVERGED, reason);
      }
      drive.enter(t, rows.size() == 0 ? drive.start(t, x) : x);
      rows.add(t, x, drive);
    }
    return new Prediction(plant, times, rows, Status.COMPLETE, "");
  }

  /**
   * Returns the times from, from + step, ... and lastly until. They are summed as decimals, so
   * three steps of 0.1 are 0.3.
   *
   * @throws InvalidInputException unless they increase and number at most ten million
   */
  public static double[] grid(double from, double until, double step) {
    Checks.positive("step", step);
    if (!(until >= from && Double.isFinite(until - from))) {
      throw new InvalidInputException(
          "until must be finite and at least " + from + ", not " + until);
    }
    double steps = Math.ceil((until - from) / step - 1e-9);
    if (steps >= MAX_TIMES) {
      throw new InvalidInputException(
          "a step of "
              + step
              + " up to "
              + until
              + " gives more than "
              + MAX_TIMES
              + " times; take a longer step");
    }
    BigDecimal start = BigDecimal.valueOf(from);
    BigDecimal stride = BigDecimal.valueOf(step);
    double[] times = new double[(int) steps + 1];
    Arrays.setAll(
        times,
        k ->
            k == times.length - 1
                ? until
                : start.add(stride.multiply(BigDecimal.valueOf(k))).doubleValue());
    return times;
  }

  /** Returns the number of times reached. */
  public int size() {
    return times.length;
  }

  /** Returns a copy of the times reached. */
  public double[] times() {
    return times.clone();
  }

  /** Returns time k. */
  public double time(int k) {
    return times[k];
  }

  /** Returns a copy of the state at time k. */
  public double[] state(int k) {
    return rows.state(k);
  }

  /** Returns a copy of the last state reached. */
  public double[] finalState() {
    return state(size() - 1);
  }

  /** Returns the input that the law gave at time k, as it was recorded during the run. */
  public double[] input(int k) {
    double[] u = rows.commanded(k);
    Checks.lawResult(u, state(k));
    return u;
  }

  /**
   * Returns the plant's {@link Plant#readings} at time k: its states, or its outputs if it hides
   * them.
   *
   * @since 1.1.0
   */
  public double[] reading(int k) {
    return plant.reading(state(k), rows.arriving(k));
  }

  /**
   * Returns the input that reaches the plant at time k, after its dead time.
   *
   * @since 1.1.0
   */
  public double[] arrivingInput(int k) {
    return rows.arriving(k);
  }

  /** Returns how the prediction ended. */
  public Status status() {
    return status;
  }

  /** Returns why and when it stopped early, or nothing if it is complete. */
  public Optional<String> reason() {
    return status == Status.COMPLETE ? Optional.empty() : Optional.of(reason);
  }

  /**
   * Returns a warning if the path, judged at up to 1001 evenly spread times, leaves the region that
   * the model's data cover.
   */
  public Optional<String> warning() {
    Coverage coverage = plant.coverage();
    int judged = Math.min(MAX_JUDGED, size());
    return IntStream.range(0, judged)
        .map(k -> (int) ((long) k * (size() - 1) / Math.max(1, judged - 1)))
        .filter(k -> !coverage.contains(state(k), rows.arriving(k)))
        .mapToObj(
            k ->
                "the prediction leaves the region that the data cover at t = "
                    + times[k]
                    + "; beyond it the model extrapolates")
        .findFirst();
  }
}
