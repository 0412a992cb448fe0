package org.clmd.api;

import java.util.Optional;

/**
 * A symmetric positive semidefinite function k(x, y) of two states.
 *
 * <p>A lambda is enough. Implement {@link DotProductKernel} or {@link RadialKernel} to reach the
 * vectorised path, {@link DifferentiableKernel} to give gradients, and {@link #spec} to be saved.
 */
@FunctionalInterface
public interface Kernel {
  /** Returns k(x, y) for two arrays of one length, and neither keeps nor changes them. */
  double value(double[] x, double[] y);

  /**
   * Returns what a {@link KernelProvider} rebuilds this kernel from; without it, models cannot be
   * saved.
   */
  default Optional<Spec> spec() {
    return Optional.empty();
  }
}
