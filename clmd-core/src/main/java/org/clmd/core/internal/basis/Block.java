package org.clmd.core.internal.basis;

/** Functions of the standardised, lifted state w. */
public sealed interface Block permits Monomial, KernelBlock {
  /** Returns how many. */
  int width();

  /** Returns them at w, in the basis that the ridge applies to. */
  double[] evaluate(double[] w);
}
