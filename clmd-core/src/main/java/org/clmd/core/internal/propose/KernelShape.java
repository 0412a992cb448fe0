package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;

/**
 * The settings of one kernel.
 *
 * @param lengths one for each state, in its standard deviations
 * @param rank the most centres; with 0 there is no kernel
 */
@SuppressWarnings("ArrayRecordComponent") // Private to the search, and never compared.
record KernelShape(Kernel kernel, double[] lengths, int rank) {
  /** Beyond these a kernel can only memorise, or is flat to rounding. */
  private static final double MIN_LENGTH = 0.05;

  private static final double MAX_LENGTH = 100;

  KernelShape withKernel(Kernel other) {
    return new KernelShape(other, lengths, rank);
  }

  KernelShape withRank(int other) {
    return new KernelShape(kernel, lengths, other);
  }

  /** Returns the states that the kernel depends on. */
  int[] active() {
    return IntStream.range(0, rank == 0 ? 0 : lengths.length)
        .filter(i -> lengths[i] < KernelBlock.IGNORED)
        .toArray();
  }

  KernelShape without(IntPredicate dropped) {
    KernelShape shape =
        new KernelShape(
            kernel,
            Dense.tabulate(lengths.length, i -> dropped.test(i) ? KernelBlock.IGNORED : lengths[i]),
            rank);
    return shape.active().length == 0 ? withRank(0) : shape;
  }

  /** Multiplies each length in use by the exponential of its step. */
  KernelShape stretched(IntToDoubleFunction steps) {
    return new KernelShape(
        kernel,
        Dense.tabulate(
            lengths.length,
            i ->
                lengths[i] < KernelBlock.IGNORED
                    ? Math.max(
                        MIN_LENGTH,
                        Math.min(MAX_LENGTH, lengths[i] * Math.exp(steps.applyAsDouble(i))))
                    : lengths[i]),
        rank);
  }

  KernelShape stretched(double factor) {
    return stretched(i -> Math.log(factor));
  }

  /** An angle's sine and cosine share its length. */
  KernelBlock block(Frame frame, Matrix centres) {
    double[] lifted =
        Arrays.stream(frame.angles().sources()).mapToDouble(i -> lengths[i]).toArray();
    return KernelBlock.choose(kernel, lifted, rank, centres);
  }
}
