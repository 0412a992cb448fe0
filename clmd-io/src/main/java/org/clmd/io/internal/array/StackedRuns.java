package org.clmd.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The layout of the paper's authors: X (n × N × M), U (m × N × M) and t (N × M or N), as the
 * columns trajectory, t, x1.., u1..
 */
final class StackedRuns {
  private StackedRuns() {}

  static List<Column> columns(NumericArray x, @Nullable NumericArray u, @Nullable NumericArray t)
      throws IOException {
    int samples = x.length(1);
    int total = samples * x.length(2);
    boolean timesFit =
        t == null || t.size() == samples || (t.size() == total && t.length(0) == samples);
    boolean inputsFit =
        u == null
            || (u.shape.size() == 3
                ? u.length(1) == samples && u.length(2) == x.length(2)
                : u.length(0) == samples && u.size() == total);
    if (!timesFit
        || !inputsFit
        || total == 0
        || x.length(0) == 0
        || x.length(0) > ArrayTable.MAX_WIDTH) {
      throw new IOException(
          "X is n x N x M = "
              + x.shape
              + ", so U must be m x N x M, and t must be N x M or have N entries");
    }
    int times = t == null ? 0 : t.size();
    int[] kept =
        t != null && times == total
            ? unpadded(t, 1, samples, total)
            : unpadded(x, x.length(0), samples, total);
    List<Column> columns = new ArrayList<>();
    columns.add(
        new Column("trajectory", "", kept.length, k -> Math.floorDiv(kept[k], samples) + 1));
    if (t != null) {
      columns.add(new Column("t", "", kept.length, k -> t.get(kept[k] % times)));
    }
    addSignals(columns, "x", x, x.length(0), kept);
    if (u != null) {
      addSignals(columns, "u", u, Math.min(ArrayTable.MAX_WIDTH, u.size() / total), kept);
    }
    return columns;
  }

  /** Short trajectories are padded with NaN up to their last row; that is not missing data. */
  private static int[] unpadded(NumericArray array, int stride, int samples, int total) {
    return IntStream.iterate(0, first -> first < total, first -> first + samples)
        .flatMap(
            first -> {
              int end = first + samples;
              while (end > first && Double.isNaN(array.get((end - 1) * stride))) {
                end--;
              }
              return IntStream.range(first, end);
            })
        .toArray();
  }

  private static void addSignals(
      List<Column> columns, String letter, NumericArray array, int count, int[] kept) {
    for (int i = 0; i < count; i++) {
      int signal = i;
      columns.add(
          new Column(
              letter,
              Integer.toString(i + 1),
              kept.length,
              k -> array.get(kept[k] * count + signal)));
    }
  }
}
