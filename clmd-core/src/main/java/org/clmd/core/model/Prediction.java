package org.clmd.core.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  private final ClosedLoop loop;
  private final double[] times;
  private final List<double[]> states;
  private final Status status;
  private final String reason;

  Prediction(ClosedLoop loop, double[] times, List<double[]> states, Status status, String reason) {
    this.loop = loop;
    this.times = Arrays.copyOf(times, states.size());
    this.states = states;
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
    List<double[]> states = new ArrayList<>();
    for (double t : times) {
      double[] x = path.apply(t).clone();
      if (!Checks.finite(x)) {
        String reason = "the prediction overflowed at t = " + t;
        if (states.isEmpty()) {
          throw new NumericalException(reason);
        }
        return new Prediction(loop, times, states, Status.DIVERGED, reason);
      }
      states.add(x);
    }
    return new Prediction(loop, times, states, Status.COMPLETE, "");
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
    return states.get(k).clone();
  }

  /** Returns a copy of the last state reached. */
  public double[] finalState() {
    return state(size() - 1);
  }

  /** Returns the law's input at time k. */
  public double[] input(int k) {
    double[] u = new double[loop.plant().signals().inputCount()];
    loop.law().input(times[k], state(k), u);
    Checks.lawResult(u, states.get(k));
    return u;
  }

  /** Returns how the prediction ended. */
  public Status status() {
    return status;
  }

  /** Returns why and when it stopped early, or nothing if it is complete. */
  public Optional<String> reason() {
    return status == Status.COMPLETE ? Optional.empty() : Optional.of(reason);
  }

  /** Returns a warning if the path leaves the region that the model's data cover. */
  public Optional<String> warning() {
    Coverage coverage = loop.plant().coverage();
    return IntStream.range(0, size())
        .filter(k -> !coverage.contains(states.get(k)))
        .mapToObj(
            k ->
                "the prediction leaves the region that the data cover at t = "
                    + times[k]
                    + "; beyond it the model extrapolates")
        .findFirst();
  }
}
