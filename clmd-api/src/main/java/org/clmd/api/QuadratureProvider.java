package org.clmd.api;

/** Makes a {@link Quadrature} from numbers. */
public interface QuadratureProvider extends Provider {
  /**
   * Returns the rule.
   *
   * @throws InvalidInputException if the parameters are too few, too many or out of range
   */
  Quadrature create(double... parameters);
}
