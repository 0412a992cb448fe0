package org.clmd.api;

/** Makes a {@link Kernel} from numbers. */
public interface KernelProvider extends Provider {
  /**
   * Returns the kernel. By convention the first parameter is its width ρ.
   *
   * @throws InvalidInputException if the parameters are too few, too many or out of range
   */
  Kernel create(double... parameters);
}
