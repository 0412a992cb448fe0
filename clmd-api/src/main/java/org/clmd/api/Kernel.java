package org.clmd.api;

import java.util.Arrays;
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

  /**
   * Returns k + other. Like every {@link ComposedKernel}, it has a gradient and a spec if its parts
   * do.
   *
   * @since 1.1.0
   */
  default Kernel plus(Kernel other) {
    return ComposedKernel.sum(this, other);
  }

  /**
   * Returns k · other.
   *
   * @since 1.1.0
   */
  default Kernel times(Kernel other) {
    return ComposedKernel.product(this, other);
  }

  /**
   * Returns scale · k.
   *
   * @throws InvalidInputException unless the scale is positive and finite
   * @since 1.1.0
   */
  default Kernel times(double scale) {
    return ComposedKernel.scaled(this, scale);
  }

  /**
   * Returns k of these coordinates alone, counted from 0.
   *
   * @throws InvalidInputException if there are none, or one is negative
   * @since 1.1.0
   */
  default Kernel on(int... coordinates) {
    return on(coordinates, Arrays.stream(coordinates).mapToDouble(i -> 1).toArray());
  }

  /**
   * Returns k of these coordinates alone, each divided by its length.
   *
   * @throws InvalidInputException unless each coordinate has a positive, finite length
   * @since 1.1.0
   */
  default Kernel on(int[] coordinates, double[] lengths) {
    return ComposedKernel.restricted(this, coordinates, lengths);
  }
}
