package org.clmd.api;

/**
 * A complex number.
 *
 * @param re the real part
 * @param im the imaginary part
 */
public record Complex(double re, double im) {
  /** Returns the modulus. */
  public double abs() {
    return Math.hypot(re, im);
  }
}
