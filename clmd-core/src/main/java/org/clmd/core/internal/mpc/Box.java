package org.clmd.core.internal.mpc;

import org.clmd.core.internal.algebra.Dense;

/** Bounds on some signals, any of which may be infinite. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Box(double[] lower, double[] upper) {
  public static Box unbounded(int size) {
    return new Box(
        Dense.tabulate(size, i -> Double.NEGATIVE_INFINITY),
        Dense.tabulate(size, i -> Double.POSITIVE_INFINITY));
  }

  /** Returns the box in coordinates, of which it bounds those from {@code first} on. */
  public Box in(Coordinates coordinates, int first) {
    return new Box(coordinates.scaled(first, lower), coordinates.scaled(first, upper));
  }

  public double clamp(int i, double value) {
    return value < lower[i] ? lower[i] : value > upper[i] ? upper[i] : value;
  }

  /** Returns how far a value lies above the box, or as a negative number how far below. */
  public double excess(int i, double value) {
    return value - clamp(i, value);
  }
}
