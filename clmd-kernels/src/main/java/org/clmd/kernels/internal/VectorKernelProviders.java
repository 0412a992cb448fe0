package org.clmd.kernels.internal;

import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;
import org.clmd.api.VectorKernelProvider;
import org.clmd.kernels.VectorKernels;

/** Offers each built-in vector kernel by name. */
public final class VectorKernelProviders {
  private VectorKernelProviders() {}

  /** Offers {@link VectorKernels#diagonal}. */
  public static final class Diagonal implements VectorKernelProvider {
    @Override
    public String name() {
      return "diagonal";
    }

    @Override
    public String description() {
      return "one kernel for the drift and one for each input, or one for all";
    }

    @Override
    public VectorKernel create(List<Kernel> kernels, double... parameters) {
      if (parameters.length > 0) {
        throw new InvalidInputException("the diagonal vector kernel takes kernels but no numbers");
      }
      return VectorKernels.diagonal(kernels.toArray(Kernel[]::new));
    }
  }

  /** Offers {@link VectorKernels#separable}. */
  public static final class Separable implements VectorKernelProvider {
    @Override
    public String name() {
      return "separable";
    }

    @Override
    public String description() {
      return "separable:A11,A12,... is the matrix A, row by row, times one kernel";
    }

    @Override
    public VectorKernel create(List<Kernel> kernels, double... parameters) {
      int size = (int) Math.sqrt(parameters.length);
      if (kernels.size() != 1 || size * size != parameters.length) {
        throw new InvalidInputException(
            "the separable vector kernel takes one kernel and the entries of a square matrix");
      }
      return VectorKernels.separable(Matrix.wrap(size, size, parameters).toArray(), kernels.get(0));
    }
  }
}
