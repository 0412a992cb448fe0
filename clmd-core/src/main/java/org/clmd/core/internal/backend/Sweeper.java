package org.clmd.core.internal.backend;

import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.internal.simd.Strided;
import org.clmd.core.internal.simd.Sweep;
import org.jspecify.annotations.Nullable;

/** One thread's means of summing the kernel between a segment and a panel. */
final class Sweeper {
  /** By channel, the sums at the panel's points, for the caller to drain. Empty unless mirrored. */
  final double[][] mirror;

  private final Loops loops;
  private final BatchKernel kernel;
  private final WeightedSamples rows;
  private final double rate;
  private final @Nullable Sweep fused;
  private final BatchKernel.Registers registers = new BatchKernel.Registers();
  private final double[] x;
  private final double[] own;
  private final double[] sums;

  Sweeper(
      Loops loops, BatchKernel kernel, boolean fusable, WeightedSamples rows, boolean mirrored) {
    this.loops = loops;
    this.kernel = kernel;
    this.rows = rows;
    rate = kernel.exponentialRate();
    x = new double[rows.points().columns()];
    own = new double[rows.weights().columns()];
    sums = new double[own.length * PointBlock.CAPACITY];
    mirror = new double[mirrored ? own.length : 0][PointBlock.CAPACITY];
    Sweep.Shape shape = new Sweep.Shape(kernel.radial(), x.length, own.length, mirrored);
    fused = fusable ? loops.sweep(shape).orElse(null) : null;
  }

  /**
   * Returns a view, valid until the next call, whose entry (p·C + c, lane) is Σ_q k(x_p, y_q) w[q,
   * c] along that lane. Adds Σ_p k(x_p, y_q) w[p, c] to mirror[c][q], so that one evaluation serves
   * both sides of the diagonal.
   */
  Strided sweep(Panel.Segment segment, Panel panel) {
    if (fused != null) {
      fused.run(
          rate, rows, segment.first(), segment.count(), panel.block, panel.weights, mirror, sums);
    } else {
      for (int p = 0; p < segment.count(); p++) {
        sweep(segment.first() + p, panel, p * own.length * loops.lanes());
      }
    }
    return Strided.rows(sums, 0, loops.lanes());
  }

  private void sweep(int row, Panel panel, int at) {
    for (int d = 0; d < x.length; d++) {
      x[d] = rows.points().get(row, d);
    }
    for (int c = 0; c < own.length; c++) {
      own[c] = rows.weights().get(row, c);
    }
    double[] k = kernel.row(x, panel.block, registers);
    for (int c = 0; c < own.length; c++) {
      loops.laneDots(k, panel.weights[c], panel.block.length(), sums, at + c * loops.lanes());
    }
    for (int c = 0; c < mirror.length; c++) {
      loops.axpy(own[c], k, 0, mirror[c], 0, panel.block.length());
    }
  }
}
