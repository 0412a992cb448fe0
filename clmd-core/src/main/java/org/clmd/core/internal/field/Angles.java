package org.clmd.core.internal.field;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The lift that makes any function of it periodic: each angle is replaced by its sine, and the
 * cosines follow the n states, in the same order.
 *
 * @param periods for each state a full turn in its own unit, or 0 if it is no angle
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Angles(double[] periods) {
  public static Angles none(int states) {
    return new Angles(new double[states]);
  }

  /** Returns the number of lifted coordinates. */
  public int liftedSize() {
    int size = periods.length;
    for (double period : periods) {
      size += period > 0 ? 1 : 0;
    }
    return size;
  }

  public boolean any() {
    return liftedSize() > periods.length;
  }

  /** Returns the state that each lifted coordinate comes from. */
  public int[] sources() {
    return IntStream.concat(
            IntStream.range(0, periods.length),
            IntStream.range(0, periods.length).filter(i -> periods[i] > 0))
        .toArray();
  }

  public void lift(double[] x, double[] lifted) {
    int cosine = x.length;
    for (int i = 0; i < x.length; i++) {
      if (periods[i] > 0) {
        double phase = 2 * Math.PI * (x[i] / periods[i]);
        lifted[i] = Math.sin(phase);
        lifted[cosine++] = Math.cos(phase);
      } else {
        lifted[i] = x[i];
      }
    }
  }

  public double[] lift(double[] x) {
    double[] lifted = new double[liftedSize()];
    lift(x, lifted);
    return lifted;
  }

  /** Turns a gradient in the lifted coordinates into one in the states. */
  public double[] chain(double[] lifted, double[] gradient) {
    double[] result = Arrays.copyOf(gradient, periods.length);
    int cosine = periods.length;
    for (int i = 0; i < periods.length; i++) {
      if (periods[i] > 0) {
        result[i] =
            2
                * Math.PI
                / periods[i]
                * (gradient[i] * lifted[cosine] - gradient[cosine] * lifted[i]);
        cosine++;
      }
    }
    return result;
  }
}
