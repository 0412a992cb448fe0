package org.clmd.core.internal.algebra;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;

/**
 * Checks of arguments and results, with the messages that users see. None allocates unless it
 * fails.
 */
public final class Checks {
  private Checks() {}

  public static boolean finite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  public static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException(name + " must be positive and finite, not " + value);
    }
    return value;
  }

  public static double nonNegative(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(name + " must be finite and not negative, not " + value);
    }
    return value;
  }

  public static void state(Signals signals, double[] x) {
    values("the state", signals.states(), x);
  }

  public static void input(Signals signals, double[] u) {
    values("the input", signals.inputs(), u);
  }

  /** Requires one finite value for each name. */
  public static void values(String what, List<String> names, double[] values) {
    if (values.length != names.size() || !finite(values)) {
      throw new InvalidInputException(
          what
              + " is "
              + Arrays.toString(values)
              + "; give "
              + names.size()
              + " finite values, for "
              + names);
    }
  }

  public static void output(Signals signals, double[] rate) {
    if (rate.length != signals.stateCount()) {
      throw new InvalidInputException(
          "the output array has length "
              + rate.length
              + "; give one of length "
              + signals.stateCount());
    }
  }

  public static void times(double[] times) {
    if (times.length == 0) {
      throw new InvalidInputException("there are no times; give at least the initial one");
    }
    for (int k = 0; k < times.length; k++) {
      if (!Double.isFinite(times[k]) || (k > 0 && times[k] <= times[k - 1])) {
        throw new InvalidInputException(
            "time " + k + " is " + times[k] + "; times must be finite and increase");
      }
    }
  }

  public static void lawSize(int given, int wanted) {
    if (given != wanted) {
      throw new InvalidInputException(
          "the feedback law gives "
              + given
              + " inputs but the plant has "
              + wanted
              + "; give one value for each input");
    }
  }

  public static void lawResult(double[] u, double[] x) {
    if (!finite(u)) {
      throw new NumericalException(
          "the feedback law gives " + Arrays.toString(u) + " at x = " + Arrays.toString(x));
    }
  }

  public static void result(double[] values, double[] x) {
    if (!finite(values)) {
      throw new NumericalException(
          "the field is not finite at x = " + Arrays.toString(x) + "; stay nearer the data");
    }
  }

  /** Refuses work that needs more than the heap can ever give. */
  public static void heap(double doubles, String what, String remedy) {
    double megabytes = 8 * doubles / (1 << 20);
    long limit = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > 0.9 * limit) {
      throw new InvalidInputException(
          what
              + " needs about "
              + Math.round(megabytes)
              + " MB but the heap is "
              + limit
              + " MB; raise it with -Xmx (in JAVA_OPTS), or "
              + remedy);
    }
  }
}
