package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.internal.simd.SimdChoice;

/** A kernel block at one point, on the vectorised path. It serves one thread. */
final class KernelValues {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** In lengths. Long for a forward difference, since a kernel's weights cancel to many digits. */
  private static final double NUDGE = 1e-5;

  /** The coordinates that the kernel depends on. */
  final int[] active;

  /** The plain kernel values. */
  final double[] values;

  /** Their derivatives along each active coordinate. */
  final double[][] slopes;

  private final BatchKernel kernel;
  private final BatchKernel.Registers registers = new BatchKernel.Registers();
  private final PointBlock centres;
  private final double[] inverseLengths;
  private final double[] point;

  /** The rate of a Gaussian, whose slopes follow from its values, or else 0. */
  private final double rate;

  /** The centres, with a row for each coordinate. */
  private final double[][] byCoordinate;

  KernelValues(KernelBlock block) {
    active = block.active();
    values = new double[block.width()];
    slopes = new double[active.length][block.width()];
    kernel = new BatchKernel(LOOPS, block.basis().kernel());
    centres = new PointBlock(LOOPS, block.basis().centres(), block.width(), q -> q);
    inverseLengths = Arrays.stream(block.lengths()).map(length -> 1 / length).toArray();
    point = new double[inverseLengths.length];
    rate = kernel.radial() ? kernel.exponentialRate() : 0;
    byCoordinate = block.basis().centres().transpose().toArray();
  }

  void evaluate(double[] w) {
    for (int k = 0; k < point.length; k++) {
      point[k] = w[k] * inverseLengths[k];
    }
    System.arraycopy(kernel.row(point, centres, registers), 0, values, 0, values.length);
  }

  /** Finds the slopes at the point last evaluated. */
  void differentiate() {
    for (int a = 0; a < active.length; a++) {
      if (rate != 0) {
        gaussianSlope(active[a], slopes[a]);
      } else {
        difference(active[a], slopes[a]);
      }
    }
  }

  private void gaussianSlope(int k, double[] slope) {
    double scale = 2 * rate * inverseLengths[k];
    double here = point[k];
    double[] there = byCoordinate[k];
    for (int q = 0; q < slope.length; q++) {
      slope[q] = scale * (here - there[q]) * values[q];
    }
  }

  /** Serves any plug-in. */
  private void difference(int k, double[] slope) {
    double here = point[k];
    point[k] = here + NUDGE;
    double[] nudged = kernel.row(point, centres, registers);
    point[k] = here;
    double scale = inverseLengths[k] / NUDGE;
    for (int q = 0; q < slope.length; q++) {
      slope[q] = (nudged[q] - values[q]) * scale;
    }
  }
}
