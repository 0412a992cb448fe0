package org.clmd.quadrature;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Quadrature;
import org.clmd.api.Spec;

/** The built-in quadrature rules. */
public final class Quadratures {
  private static final int MAX_POINTS = 12;

  private Quadratures() {}

  /** Returns the trapezoid rule, of order 2; {@code trapezoid}. */
  public static Quadrature trapezoid() {
    return new LagrangeRule(Spec.of("trapezoid"), 2);
  }

  /**
   * Returns Simpson's rule, of order 4; {@code simpson}. A last odd step follows the parabola
   * through the last three samples, and two samples give the trapezoid rule.
   */
  public static Quadrature simpson() {
    return new SimpsonRule();
  }

  /**
   * Returns the rule that integrates each step along the polynomial through the nearest samples, of
   * order {@code points}; {@code lagrange:points}. Where bunched times would make the weights
   * large, it uses fewer samples.
   *
   * @throws InvalidInputException unless points is from 2 to 12
   */
  public static Quadrature lagrange(int points) {
    if (points < 2 || points > MAX_POINTS) {
      throw new InvalidInputException(
          "the lagrange rule takes from 2 to " + MAX_POINTS + " points, not " + points);
    }
    return new LagrangeRule(Spec.of("lagrange", points), points);
  }
}
