package org.clmd.core.internal.door;

import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;

/** The checks that must refuse in the same words in every module. */
public final class Require {
  private Require() {}

  public static double positive(String name, double value) {
    return Checks.positive(name, value);
  }

  /** Refuses work that needs more doubles than the heap can ever hold. */
  public static void heap(double doubles, String what, String remedy) {
    Checks.heap(doubles, what, remedy);
  }

  public static void state(Signals signals, double[] x) {
    Checks.state(signals, x);
  }

  public static void lawSize(int given, int wanted) {
    Checks.lawSize(given, wanted);
  }
}
