import org.clmd.kernels.internal.KernelProviders;
import org.clmd.kernels.internal.VectorKernelProviders;

/** The built-in scalar and vector kernels. */
module org.clmd.kernels {
  requires transitive org.clmd.api;

  exports org.clmd.kernels;

  provides org.clmd.api.KernelProvider with
      KernelProviders.Exponential,
      KernelProviders.Gaussian,
      KernelProviders.Polynomial,
      KernelProviders.Linear,
      KernelProviders.Matern;
  provides org.clmd.api.VectorKernelProvider with
      VectorKernelProviders.Diagonal,
      VectorKernelProviders.Separable;
}
