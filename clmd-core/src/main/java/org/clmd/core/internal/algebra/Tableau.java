package org.clmd.core.internal.algebra;

/**
 * An embedded Runge–Kutta pair whose last stage is at the solution, and serves the error alone.
 *
 * @param rows each stage's weights on the earlier ones; the last row is the solution's
 * @param error the weights of the error's estimate
 */
@SuppressWarnings("ArrayRecordComponent") // Two constants, which are never compared.
public record Tableau(double[] nodes, double[][] rows, double[] error) {
  /**
   * Order 3(2). Its estimate is barely above its true error, unlike the other's, so it counts
   * twelvefold.
   */
  public static final Tableau BOGACKI_SHAMPINE =
      new Tableau(
          new double[] {0, 1.0 / 2, 3.0 / 4, 1},
          new double[][] {{}, {1.0 / 2}, {0, 3.0 / 4}, {2.0 / 9, 1.0 / 3, 4.0 / 9}},
          new double[] {12 * -5.0 / 72, 12 * 1.0 / 12, 12 * 1.0 / 9, 12 * -1.0 / 8});

  /** Order 5(4). */
  public static final Tableau DORMAND_PRINCE =
      new Tableau(
          new double[] {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1},
          new double[][] {
            {},
            {1.0 / 5},
            {3.0 / 40, 9.0 / 40},
            {44.0 / 45, -56.0 / 15, 32.0 / 9},
            {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
            {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
            {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
          },
          new double[] {
            71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
          });

  /** Returns the number of stages that the solution depends on. */
  public int stages() {
    return nodes.length - 1;
  }
}
