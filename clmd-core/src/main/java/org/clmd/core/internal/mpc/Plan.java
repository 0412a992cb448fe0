package org.clmd.core.internal.mpc;

import java.util.Arrays;

/** A path over the horizon, with the feedback that keeps a nearby path beside it. */
final class Plan {
  /** One period, whose law is u = input + share · change + gain (z − knot). */
  static final class Stage {
    final double[] knot;
    final double[] input;
    final double[] change;
    final double[][] gain;

    /** The knot at its end, and the readings there. */
    final double[] end;

    final double[] reading;

    Stage(ScaledPlant plant) {
      knot = new double[plant.knots.size()];
      input = new double[plant.m];
      change = new double[plant.m];
      gain = new double[plant.m][knot.length];
      end = new double[knot.length];
      reading = new double[plant.readings.size()];
    }

    /** Takes the law u = input + gain (z − knot). */
    void set(double[] z, double[] u, double[][] feedback) {
      System.arraycopy(z, 0, knot, 0, knot.length);
      for (int j = 0; j < input.length; j++) {
        input[j] = u[j];
        change[j] = 0;
        System.arraycopy(feedback[j], 0, gain[j], 0, knot.length);
      }
    }
  }

  final Stage[] stages;

  /** The cost of the path, which is infinite unless it has been simulated to its end. */
  double cost = Double.POSITIVE_INFINITY;

  Plan(ScaledPlant plant, int length) {
    stages = new Stage[length];
    Arrays.setAll(stages, k -> new Stage(plant));
  }

  Stage last() {
    return stages[stages.length - 1];
  }

  /** Drops the first period, and repeats the law of the last. */
  void shift() {
    Stage last = last();
    rotate(stages);
    last().set(last.knot, last.input, last.gain);
    cost = Double.POSITIVE_INFINITY;
  }

  /** Moves the first item to the end. */
  static <T> void rotate(T[] items) {
    T first = items[0];
    System.arraycopy(items, 1, items, 0, items.length - 1);
    items[items.length - 1] = first;
  }
}
