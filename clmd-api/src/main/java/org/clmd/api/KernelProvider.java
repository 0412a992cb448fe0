package org.clmd.api;

import java.util.Optional;

/** Makes a {@link Kernel} from numbers. */
public interface KernelProvider extends Provider {
  /**
   * Returns the kernel. By convention the first parameter is its width ρ.
   *
   * @throws InvalidInputException if the parameters are too few, too many or out of range
   */
  Kernel create(double... parameters);

  /**
   * Says which parameter is a width, so that the paper's methods can tune it.
   *
   * @see Plugins#kernelFamily
   * @since 1.1.0
   */
  default Optional<Width> width() {
    return Optional.empty();
  }

  /**
   * A parameter that sets how far a kernel reaches.
   *
   * @param index its place among the parameters, from 0
   * @param power its unit, as a power of the states' unit: 2 for the ρ of exp(−‖x − y‖² / ρ), 1 for
   *     a length, and −2 for the γ of exp(−γ ‖x − y‖²)
   * @since 1.1.0
   */
  record Width(int index, double power) {}
}
