package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.algebra.StageSweep;
import org.clmd.core.internal.algebra.Tableau;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Strided;

/**
 * The derivatives of a {@link Flow}'s last step. A backward sweep over its stages finds how the end
 * depends on each stage's rate, which costs n times less than carrying every parameter forward.
 */
final class Tangent {

  /** Φᵀ, where Φ is the derivative of the end in the start. */
  double[] transition;

  private final Flow flow;
  private final Tiles tiles;
  private final int n;
  private final boolean linear;

  /** For each stage, the transposed derivative of the end in its rate. */
  private double[] byRate = {};

  private final StageSweep sweep;
  private double[] lengths = {};
  private Tableau method = Tableau.DORMAND_PRINCE;

  Tangent(Structure structure, Flow flow) {
    this.flow = flow;
    tiles = Tiles.of(structure);
    n = structure.order();
    linear = structure.isLinear();
    transition = tiles.zeros(n);
    sweep = new StageSweep(n, tiles.stride());
  }

  void update() {
    if (linear && repeats()) {
      return;
    }
    method = flow.method;
    int size = n * tiles.stride();
    if (byRate.length < flow.taken * method.stages() * size) {
      byRate = new double[2 * flow.taken * method.stages() * size];
    }
    if (linear) {
      lengths = Arrays.copyOf(flow.lengths, flow.taken);
    }
    // The noise's score keeps each step's matrix.
    transition = tiles.zeros(n);
    tiles.setIdentity(n, transition);
    for (int substep = flow.taken - 1; substep >= 0; substep--) {
      sweep.sweep(
          method,
          flow.lengths[substep],
          substep * method.stages(),
          flow.slopes.byState,
          byRate,
          transition);
    }
  }

  /** A linear plant's derivatives depend only on the substeps, which rounded times barely move. */
  private boolean repeats() {
    boolean same = lengths.length == flow.taken && method.stages() == flow.method.stages();
    for (int i = 0; same && i < lengths.length; i++) {
      same = Math.abs(lengths[i] - flow.lengths[i]) < 1e-5 * lengths[i];
    }
    return same;
  }

  /** Adds the derivative of the end in each parameter to that parameter's row. */
  void addTo(double[] sensitivities, int firstShared) {
    Slopes slopes = flow.slopes;
    int stages = flow.taken * method.stages();
    int stride = tiles.stride();
    int[] columns = flow.rates.columns;
    for (int i = 0; i < n; i++) {
      tiles.addProduct(
          columns[i + 1] - columns[i],
          stages,
          Strided.rows(slopes.byWeight, columns[i], slopes.weights).transpose(),
          Strided.rows(byRate, i * stride, n * stride),
          Strided.rows(sensitivities, columns[i] * stride, stride));
    }
    tiles.addProduct(
        slopes.shared,
        stages * n,
        Strided.rows(slopes.byShared, 0, slopes.shared).transpose(),
        tiles.view(byRate),
        Strided.rows(sensitivities, firstShared * stride, stride));
  }
}
