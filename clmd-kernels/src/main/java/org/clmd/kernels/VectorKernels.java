package org.clmd.kernels;

import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;

/** The built-in vector kernels. */
public final class VectorKernels {
  private VectorKernels() {}

  /**
   * Returns diag(k₀, …, k_m), drift first. A single kernel serves every channel.
   *
   * @throws InvalidInputException if there is no kernel
   */
  public static VectorKernel diagonal(Kernel... kernels) {
    if (kernels.length == 0) {
      throw new InvalidInputException("a diagonal kernel needs at least one scalar kernel");
    }
    return new DiagonalKernel(List.of(kernels));
  }

  /**
   * Returns A · k(x, y).
   *
   * @param coupling A, (m + 1) × (m + 1)
   * @throws InvalidInputException unless A is symmetric and positive semidefinite
   */
  public static VectorKernel separable(double[][] coupling, Kernel kernel) {
    return new SeparableKernel(Matrix.of(coupling), kernel);
  }
}
