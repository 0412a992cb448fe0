package org.clmd.core.internal.simd;

/**
 * Runs the vector loops on zeros until C2 compiles them. Before that they are a hundred times
 * slower, and a short-lived program can have it done while it reads its input.
 */
public final class Priming {
  /** Enough under the launcher's options, which lower the thresholds of these loops. */
  private static final int CALLS = 700;

  /** Shorter loops would keep C2 from unrolling. */
  private static final int TURNS = 8;

  /** These rows and three vectors of columns take every tile of a product, and of the moments. */
  private static final int PRODUCT_ROWS = 11;

  private static final int MOMENT_ROWS = 6;

  private Priming() {}

  /** Takes the loops in the order in which commands need them. */
  public static void run() {
    Loops loops = SimdChoice.CURRENT.loops();
    if (loops.getClass() == Loops.class) {
      return;
    }
    int n = TURNS * loops.lanes();
    double[] x = new double[n];
    double[] out = new double[n * n];
    double[][] rows = new double[MOMENT_ROWS][n];
    Strided factor = Strided.rows(new double[n * n], 0, n);
    for (int i = 0; i < CALLS; i++) {
      loops.dot(x, 0, x, 0, n - i % n);
      loops.axpy(1, x, 0, out, 0, n - i % n);
      loops.product(x, x, out, n);
    }
    for (int i = 0; i < CALLS; i++) {
      loops.multiplyAdd(
          PRODUCT_ROWS, TURNS, 3 * loops.lanes(), factor, factor, Strided.rows(out, 0, n));
    }
    for (int i = 0; i < CALLS; i++) {
      loops.arguments(i % 2 == 0, new double[MOMENT_ROWS], rows, out, n);
      loops.exp(1, x, out, n);
    }
    for (int i = 0; i < CALLS; i++) {
      loops.addMoments(x, x, rows, MOMENT_ROWS, n, out, 0);
    }
  }
}
