package org.clmd.benchmarks.internal;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** The median of several measurements, with the least and the greatest. */
record Spread(double least, double median, double greatest) {
  static <T> Spread of(List<T> items, ToDoubleFunction<T> measure) {
    double[] sorted = items.stream().mapToDouble(measure).sorted().toArray();
    int count = sorted.length;
    return new Spread(
        sorted[0], (sorted[count / 2] + sorted[(count - 1) / 2]) / 2, sorted[count - 1]);
  }

  String print(DoubleFunction<String> format) {
    return format.apply(median)
        + " ("
        + format.apply(least)
        + " to "
        + format.apply(greatest)
        + ")";
  }
}
