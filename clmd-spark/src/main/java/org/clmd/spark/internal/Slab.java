package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;

/**
 * Consecutive groups of weighted samples, from group {@code firstGroup}, as they cross the network.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Slab(int firstGroup, double[][] points, double[][] weights, int[] starts)
    implements Serializable {
  // These bound a task's memory.
  private static final int MAX_GROUPS = 256;
  private static final int MAX_SAMPLES = 8192;

  /** Cuts samples into about {@code count} slabs, or more if they would be large. */
  static List<Slab> split(WeightedSamples all, int count) {
    int size = Math.min(MAX_SAMPLES, all.points().rows() / count + 1);
    List<Slab> slabs = new ArrayList<>();
    for (int first = 0, end = 1; end <= all.groupCount(); end++) {
      int offset = all.start(first);
      if (end == all.groupCount() || end - first == MAX_GROUPS || all.start(end) - offset >= size) {
        int[] rows = IntStream.range(offset, all.start(end)).toArray();
        slabs.add(
            new Slab(
                first,
                IntStream.of(rows).mapToObj(all.points()::row).toArray(double[][]::new),
                IntStream.of(rows).mapToObj(all.weights()::row).toArray(double[][]::new),
                IntStream.rangeClosed(first, end).map(g -> all.start(g) - offset).toArray()));
        first = end;
      }
    }
    return slabs;
  }

  WeightedSamples samples() {
    return new WeightedSamples(Matrix.of(points), Matrix.of(weights), starts);
  }
}
