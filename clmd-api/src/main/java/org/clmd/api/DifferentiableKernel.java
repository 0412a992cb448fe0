package org.clmd.api;

/** A kernel that knows its gradient. Other kernels are differentiated by finite differences. */
public interface DifferentiableKernel extends Kernel {
  /** Writes ∂k(x, y)/∂x into {@code gradient}, which is as long as x. */
  void gradient(double[] x, double[] y, double[] gradient);
}
