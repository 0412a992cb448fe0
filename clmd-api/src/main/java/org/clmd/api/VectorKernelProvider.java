package org.clmd.api;

import java.util.List;

/** Makes a {@link VectorKernel} from scalar kernels and numbers. */
public interface VectorKernelProvider extends Provider {
  /**
   * Returns the vector kernel.
   *
   * @throws InvalidInputException if the kernels or parameters do not suit it
   */
  VectorKernel create(List<Kernel> kernels, double... parameters);
}
