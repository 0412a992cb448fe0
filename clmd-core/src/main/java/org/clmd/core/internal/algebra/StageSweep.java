package org.clmd.core.internal.algebra;

import java.util.Arrays;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;
import org.clmd.core.internal.simd.Strided;

/**
 * The exact derivatives of a {@link DormandPrince} step. A backward sweep over the stages finds how
 * the end depends on each stage's rate, and so on whatever moves a rate: a fit's parameters, or a
 * controller's inputs. It serves one thread.
 *
 * <p>Each derivative of the end is stored transposed, as n rows that are padded to the stride.
 */
public final class StageSweep {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  private final int n;
  private final int stride;

  /** The derivative of the end in each stage's point. */
  private final double[] byPoint;

  /** Takes a stride of at least n, in whole vectors. */
  public StageSweep(int n, int stride) {
    this.n = n;
    this.stride = stride;
    byPoint = new double[DormandPrince.STAGES * n * stride];
  }

  /**
   * Sweeps back over one step of length h.
   *
   * @param first the place of the step's first stage in {@code slopes} and {@code byRate}
   * @param slopes for each stage the field's Jacobian, n × n with no padding
   * @param byRate receives for each stage the derivative of the end in its rate
   * @param transition the derivative of the end in the state after this step, which is replaced by
   *     that in the state before it
   */
  public void sweep(double h, int first, double[] slopes, double[] byRate, double[] transition) {
    sweep(Tableau.DORMAND_PRINCE, h, first, slopes, byRate, transition);
  }

  /** Does so for a step of another method, with no more stages. */
  public void sweep(
      Tableau method, double h, int first, double[] slopes, double[] byRate, double[] transition) {
    int stages = method.stages();
    int size = n * stride;
    Arrays.fill(byPoint, 0);
    Arrays.fill(byRate, first * size, (first + stages) * size, 0);
    for (int s = stages - 1; s >= 0; s--) {
      int stage = first + s;
      LOOPS.axpy(h * method.rows()[stages][s], transition, 0, byRate, stage * size, size);
      for (int later = s + 1; later < stages; later++) {
        LOOPS.axpy(h * method.rows()[later][s], byPoint, later * size, byRate, stage * size, size);
      }
      LOOPS.multiplyAdd(
          n,
          n,
          stride,
          Strided.rows(slopes, stage * n * n, n).transpose(),
          Strided.rows(byRate, stage * size, stride),
          Strided.rows(byPoint, s * size, stride));
    }
    for (int s = 0; s < stages; s++) {
      LOOPS.axpy(1, byPoint, s * size, transition, 0, size);
    }
  }
}
