package org.clmd.nd4j.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;

/**
 * The samples {@code from} up to {@code to}, which lie in the groups {@code firstGroup} to {@code
 * lastGroup}.
 */
record Block(WeightedSamples samples, int from, int to, int firstGroup, int lastGroup) {
  static List<Block> split(WeightedSamples samples, int size) {
    List<Block> blocks = new ArrayList<>();
    int group = 0;
    for (int from = 0; from < samples.points().rows(); from += size) {
      int to = Math.min(samples.points().rows(), from + size);
      int first = samples.start(group + 1) > from ? group : group + 1;
      while (samples.start(group + 1) < to) {
        group++;
      }
      blocks.add(new Block(samples, from, to, first, group));
    }
    return blocks;
  }

  static Matrix rows(Matrix a, int from, int to) {
    return Matrix.wrap(
        to - from, a.columns(), Arrays.copyOfRange(a.data(), from * a.columns(), to * a.columns()));
  }

  Matrix points() {
    return rows(samples.points(), from, to);
  }

  int groups() {
    return lastGroup - firstGroup + 1;
  }

  /**
   * Returns the matrix with w[p, c] at (g·C + c, p) if p is in group g, which sums along groups.
   */
  Matrix weights() {
    int channels = samples.weights().columns();
    Matrix weights = Matrix.zeros(groups() * channels, to - from);
    for (int g = firstGroup; g <= lastGroup; g++) {
      for (int p = Math.max(from, samples.start(g)); p < Math.min(to, samples.start(g + 1)); p++) {
        for (int c = 0; c < channels; c++) {
          weights.set((g - firstGroup) * channels + c, p - from, samples.weights().get(p, c));
        }
      }
    }
    return weights;
  }
}
