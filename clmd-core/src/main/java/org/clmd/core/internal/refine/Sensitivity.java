package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Strided;

/** How a filter's state and whitened prediction depend on each parameter, under its own gains. */
final class Sensitivity {
  /** The nudge of a dead time, as a share of a step. Its slope is taken by differences. */
  private static final double NUDGE = 0.01;

  private final Filter filter;
  private final Tiles tiles;
  private final int n;
  private final int p;

  /** The parameters but for the dead times, and the first of them that all equations share. */
  private final int width;

  private final int firstShared;
  private final Replay[] delayed;
  private final double nudge;

  /** Tiles with a row for each parameter. */
  private double[] state;

  private double[] next;
  private final double[] prediction;
  private final double[] correction;

  Sensitivity(Estimate estimate, Filter filter, Gains gains) {
    Structure structure = estimate.structure();
    this.filter = filter;
    tiles = filter.tiles;
    n = structure.order();
    p = structure.outputs();
    width = structure.delayColumn();
    firstShared = structure.curveColumn(0);
    state = tiles.zeros(width);
    next = tiles.zeros(width);
    prediction = tiles.zeros(structure.width());
    correction = tiles.zeros(p);
    nudge = NUDGE * filter.step(gains.span.from() + 1);
    delayed = new Replay[structure.width() - width];
    for (int j = 0; j < delayed.length; j++) {
      double[] delays = estimate.delays();
      delays[j] += nudge;
      delayed[j] = new Replay(estimate, delays, gains);
    }
  }

  void start() {
    Arrays.fill(state, 0);
  }

  /** Follows the filter's prediction. */
  void predict() {
    tiles.setProduct(width, n, tiles.view(state), filter.tangent.transition, next);
    filter.tangent.addTo(next, firstShared);
    double[] old = state;
    state = next;
    next = old;
  }

  /** Follows its correction at a sample, given by its place in the span. */
  void correct(int index) {
    int stride = tiles.stride();
    tiles.setProduct(width, n, tiles.view(state), filter.observation, prediction);
    Slopes slopes = filter.slopes;
    if (slopes.weights > 0) {
      int[] columns = filter.outputs.columns;
      for (int o = 0; o < p; o++) {
        tiles.addProduct(
            columns[o + 1] - columns[o],
            1,
            Strided.rows(slopes.byWeight, columns[o], 1),
            Strided.rows(filter.whitening, o * stride, stride),
            Strided.rows(prediction, (filter.outputs.firstColumn + columns[o]) * stride, stride));
      }
      tiles.addProduct(
          slopes.shared,
          p,
          Strided.rows(slopes.byShared, 0, slopes.shared).transpose(),
          tiles.view(filter.whitening),
          Strided.rows(prediction, firstShared * stride, stride));
    }
    for (int i = 0; i < correction.length; i++) {
      correction[i] = -filter.gain[i];
    }
    tiles.addProduct(width, p, tiles.view(prediction), correction, state);
    for (int j = 0; j < delayed.length; j++) {
      boolean followed = delayed[j].advance(index);
      for (int o = 0; followed && o < p; o++) {
        prediction[(width + j) * stride + o] =
            (filter.innovation[o] - delayed[j].innovation[o]) / nudge;
      }
    }
  }

  /** Writes the weighted equation of output o: its derivatives, and then its innovation. */
  void writeRow(int o, double weight, double[] rows, int at) {
    int stride = tiles.stride();
    int count = width + delayed.length;
    for (int column = 0; column < count; column++) {
      rows[at + column] = weight * prediction[column * stride + o];
    }
    rows[at + count] = weight * filter.innovation[o];
  }
}
