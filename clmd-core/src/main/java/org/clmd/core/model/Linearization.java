package org.clmd.core.model;

import org.clmd.api.Matrix;

/** The derivatives of a plant's field at one state and input. */
public final class Linearization {
  private final Matrix a;
  private final Matrix b;

  /** Copies A, n × n, and B, n × m. */
  public Linearization(double[][] a, double[][] b) {
    this.a = Matrix.of(a);
    this.b = Matrix.of(b);
  }

  /** Returns A = ∂(f + g u)/∂x, n × n. */
  public double[][] a() {
    return a.toArray();
  }

  /** Returns B = ∂(f + g u)/∂u, n × m: g(x), times the slope of any input curve. */
  public double[][] b() {
    return b.toArray();
  }
}
