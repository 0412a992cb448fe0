package org.clmd.core.internal.backend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;

/**
 * One tile's share of {@link LinearAlgebraBackend#superpose}, kept by panel until it is added up.
 */
final class Superposition {
  private final Loops loops;
  private final Sweeper sweeper;
  private final Matrix coefficients;
  private final int channels;
  private final int outputs;

  /** For a row panel, entry (segment, p, c; s), with s padded to whole vectors. */
  private final Map<Panel, Matrix> direct = new LinkedHashMap<>();

  /** For a column panel, entry (c, s; q). */
  private final Map<Panel, Matrix> mirrored = new LinkedHashMap<>();

  /** Rows of the result, for the segments of a panel one after another. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Share(Panel panel, double[] rows) {}

  /** Takes a mirrored sweeper. */
  Superposition(Loops loops, Sweeper sweeper, Matrix coefficients) {
    this.loops = loops;
    this.sweeper = sweeper;
    this.coefficients = coefficients;
    channels = sweeper.mirror.length;
    outputs = coefficients.columns();
  }

  /** Adds what the column panel gives at the row panel's points and, if asked, the reverse. */
  void add(Panel rows, Panel columns, boolean both) {
    int width = loops.pad(outputs);
    Matrix lanes = Matrix.zeros(loops.lanes(), width);
    for (int lane = 0; lane < columns.segments.size(); lane++) {
      System.arraycopy(
          coefficients.data(),
          columns.segments.get(lane).group() * outputs,
          lanes.data(),
          lane * width,
          outputs);
    }
    Matrix sums =
        direct.computeIfAbsent(rows, panel -> Matrix.zeros(panel.block.length() * channels, width));
    int row = 0;
    for (Panel.Segment segment : rows.segments) {
      Strided swept = sweeper.sweep(segment, columns);
      loops.multiplyAdd(
          segment.count() * channels,
          loops.lanes(),
          width,
          swept,
          Strided.of(lanes, 0, 0),
          Strided.of(sums, row, 0));
      row += segment.count() * channels;
      if (both) {
        drainMirror(segment.group(), columns);
      }
      // An unwanted mirror is dropped: a second loop would cost more to compile than it saves.
      for (double[] channel : sweeper.mirror) {
        Arrays.fill(channel, 0, columns.block.length(), 0);
      }
    }
  }

  private void drainMirror(int group, Panel columns) {
    int length = columns.block.length();
    Matrix sums =
        mirrored.computeIfAbsent(columns, panel -> Matrix.zeros(channels * outputs, length));
    for (int c = 0; c < channels; c++) {
      for (int s = 0; s < outputs; s++) {
        loops.axpy(
            coefficients.get(group, s),
            sweeper.mirror[c],
            0,
            sums.data(),
            (c * outputs + s) * length,
            length);
      }
    }
  }

  List<Share> shares() {
    List<Share> shares = new ArrayList<>();
    direct.forEach((panel, sums) -> shares.add(new Share(panel, unpad(sums))));
    mirrored.forEach((panel, sums) -> shares.add(new Share(panel, separateLanes(panel, sums))));
    return shares;
  }

  private double[] unpad(Matrix sums) {
    double[] rows = new double[sums.rows() * outputs];
    for (int row = 0; row < sums.rows(); row++) {
      System.arraycopy(sums.data(), row * sums.columns(), rows, row * outputs, outputs);
    }
    return rows;
  }

  private double[] separateLanes(Panel panel, Matrix sums) {
    double[] rows = new double[sums.data().length];
    int to = 0;
    for (int lane = 0; lane < panel.segments.size(); lane++) {
      for (int k = 0; k < panel.segments.get(lane).count(); k++) {
        for (int i = 0; i < sums.rows(); i++) {
          rows[to++] = sums.get(i, k * loops.lanes() + lane);
        }
      }
    }
    return rows;
  }
}
