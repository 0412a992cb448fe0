package org.clmd.core.internal.backend;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.internal.simd.Strided;

/** Sums of a kernel along groups of samples, against each of a set of centres. */
final class CentreSums {
  private static final int DEPTH = 32;
  private static final int PAIRS_PER_TASK = 1 << 18;

  private final Loops loops;
  private final BatchKernel kernel;
  private final WeightedSamples samples;
  private final List<PointBlock> blocks;
  private final int channels;
  private final Matrix result;

  CentreSums(Loops loops, Kernel kernel, WeightedSamples samples, Matrix centres) {
    if (centres.columns() != samples.points().columns()) {
      throw new InvalidInputException("samples and centres must have the same coordinates");
    }
    this.loops = loops;
    this.kernel = new BatchKernel(loops, kernel);
    this.samples = samples;
    blocks = PointBlock.split(loops, centres);
    channels = samples.weights().columns();
    result = Matrix.zeros(Math.multiplyExact(samples.groupCount(), channels), centres.rows());
  }

  Matrix integrals(Execution execution) {
    long groups = samples.groupCount();
    long pairs = (long) samples.points().rows() * result.columns();
    int tasks = (int) Math.min(groups, (pairs + PAIRS_PER_TASK - 1) / PAIRS_PER_TASK);
    execution.forEach(
        tasks, t -> integrate((int) (t * groups / tasks), (int) ((t + 1) * groups / tasks)));
    return result;
  }

  private void integrate(int fromGroup, int toGroup) {
    BatchKernel.Registers registers = new BatchKernel.Registers();
    double[] x = new double[samples.points().columns()];
    for (int b = 0; b < blocks.size(); b++) {
      PointBlock block = blocks.get(b);
      int length = block.length();
      double[] tile = new double[DEPTH * length];
      double[] sums = new double[channels * length];
      for (int g = fromGroup; g < toGroup; g++) {
        Arrays.fill(sums, 0);
        for (int first = samples.start(g); first < samples.start(g + 1); first += DEPTH) {
          int count = Math.min(DEPTH, samples.start(g + 1) - first);
          for (int p = 0; p < count; p++) {
            System.arraycopy(samples.points().data(), (first + p) * x.length, x, 0, x.length);
            System.arraycopy(kernel.row(x, block, registers), 0, tile, p * length, length);
          }
          loops.multiplyAdd(
              channels,
              count,
              length,
              Strided.of(samples.weights(), first, 0).transpose(),
              Strided.rows(tile, 0, length),
              Strided.rows(sums, 0, length));
        }
        for (int c = 0; c < channels; c++) {
          System.arraycopy(
              sums,
              c * length,
              result.data(),
              (g * channels + c) * result.columns() + b * PointBlock.CAPACITY,
              block.count());
        }
      }
    }
  }
}
