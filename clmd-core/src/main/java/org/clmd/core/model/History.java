package org.clmd.core.model;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/** The recent past of a signal, as one polynomial for each step of the integrator. */
final class History {
  /** Enough for the seventh-degree polynomials between the integrator's steps. */
  private static final int POINTS = 8;

  /** Chebyshev's points in (0, 1). None is at an end, where the signal may jump. */
  private static final double[] NODES = Dense.tabulate(POINTS, k -> (1 - Math.cos(angle(k))) / 2);

  /** Their barycentric weights. */
  private static final double[] WEIGHTS =
      Dense.tabulate(POINTS, k -> (k % 2 == 0 ? 1 : -1) * Math.sin(angle(k)));

  private record Step(double length, Matrix values) {}

  private final NavigableMap<Double, Step> steps = new TreeMap<>();
  private final double memory;

  History(double memory) {
    this.memory = memory;
  }

  private static double angle(int k) {
    return Math.PI * (k + 0.5) / POINTS;
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  void add(double from, double to, DoubleFunction<double[]> signal) {
    double[][] values = new double[POINTS][];
    for (int k = 0; k < POINTS; k++) {
      values[k] = signal.apply(from + NODES[k] * (to - from));
    }
    steps.put(from, new Step(to - from, Matrix.of(values)));
    Double oldest = steps.lowerKey(from - memory);
    if (oldest != null) {
      steps.headMap(oldest).clear();
    }
  }

  double[] at(double t) {
    Map.Entry<Double, Step> entry = steps.floorEntry(t);
    entry = entry == null ? steps.firstEntry() : entry;
    Matrix values = entry.getValue().values;
    double s = Math.max(0, Math.min(1, (t - entry.getKey()) / entry.getValue().length));
    double[] sum = new double[values.columns()];
    double total = 0;
    for (int k = 0; k < POINTS; k++) {
      if (s == NODES[k]) {
        return values.row(k);
      }
      double weight = WEIGHTS[k] / (s - NODES[k]);
      total += weight;
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * values.get(k, i);
      }
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] /= total;
    }
    return sum;
  }
}
