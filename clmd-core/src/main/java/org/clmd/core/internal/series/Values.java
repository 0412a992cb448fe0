package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;

/**
 * Weighted sums of a slab's terms at the samples. Each is a polynomial in z₀ whose coefficients are
 * sums over heads. With the longest runs first, the heads that reach a power are a leading block,
 * so those sums are matrix products.
 */
final class Values {
  /** The samples that are evaluated together. */
  static final int SPAN = 128;

  /** Rows lie this far apart, which keeps them from sharing cache sets. */
  private static final int STRIDE = SPAN + 8;

  /** A product has a multiple of this many rows, which fill the registers. */
  private static final int ROWS = 6;

  private final Loops loops;
  private final Slab slab;
  private final int width;
  private final int height;

  /** Each run's place, longest first. */
  private final int[] ranks;

  /** For each power of z₀, the number of runs that reach it. */
  private final int[] reaching;

  /** Row j · width + o holds each run's coefficient of z₀ʲ in sum o. */
  private final Matrix coefficients;

  /** Takes a row of weights for each term, and a column for each sum. */
  Values(Loops loops, Slab slab, Matrix weights) {
    this.loops = loops;
    this.slab = slab;
    width = weights.columns();
    height = (width + ROWS - 1) / ROWS * ROWS;
    List<Monomials.Run> runs = slab.runs();
    reaching = new int[slab.longest() + 1];
    for (Monomials.Run run : runs) {
      for (int j = 0; j < run.length(); j++) {
        reaching[j]++;
      }
    }
    ranks = new int[runs.size()];
    coefficients = Matrix.zeros(slab.longest() * width + height, runs.size());
    int[] next = reaching.clone();
    int term = 0;
    for (int r = 0; r < ranks.length; r++) {
      double[] scales = runs.get(r).scales();
      ranks[r] = next[scales.length]++;
      for (int j = 0; j < scales.length; j++, term++) {
        for (int o = 0; o < width; o++) {
          coefficients.set(j * width + o, ranks[r], scales[j] * weights.get(term, o));
        }
      }
    }
  }

  /** Returns one thread's means of adding the sums at a span of points to those rows of values. */
  IntConsumer worker(Matrix values) {
    Batch batch = new Batch(loops, slab, SPAN);
    double[] heads = new double[(ranks.length + batch.heads.length) * STRIDE];
    double[] sums = new double[coefficients.rows() * STRIDE];
    return span -> {
      int first = span * SPAN;
      int count = Math.min(SPAN, values.rows() - first);
      for (int q = 0; q < SPAN; q++) {
        batch.points[q] = first + Math.min(q, count - 1);
      }
      batch.load(SPAN);
      tabulate(batch, heads);
      combine(heads, batch.z[0], sums);
      for (int q = 0; q < count; q++) {
        for (int o = 0; o < width; o++) {
          values.data()[(first + q) * width + o] += sums[o * STRIDE + q];
        }
      }
    };
  }

  /** Writes each head in its place. The batch's own, from which they start, go after them. */
  private void tabulate(Batch batch, double[] heads) {
    int[] latest = new int[batch.heads.length];
    for (int d = 0; d < latest.length; d++) {
      latest[d] = (ranks.length + d) * STRIDE;
      System.arraycopy(batch.heads[d], 0, heads, latest[d], SPAN);
    }
    for (int r = 0; r < ranks.length; r++) {
      Monomials.Run run = slab.runs().get(r);
      if (run.axis() == 0) {
        System.arraycopy(heads, latest[0], heads, ranks[r] * STRIDE, SPAN);
      } else {
        loops.product(
            batch.z[run.axis()], heads, latest[run.parent()], heads, ranks[r] * STRIDE, SPAN);
        latest[run.axis()] = ranks[r] * STRIDE;
      }
    }
  }

  /** Leaves the sums in the first rows, by Horner's rule. */
  private void combine(double[] heads, double[] base, double[] sums) {
    Arrays.fill(sums, 0);
    int rows = slab.longest() * width;
    for (int row = 0; row < rows; row += height) {
      loops.multiplyAdd(
          height,
          reaching[row / width],
          SPAN,
          Strided.of(coefficients, row, 0),
          Strided.rows(heads, 0, STRIDE),
          Strided.rows(sums, row * STRIDE, STRIDE));
    }
    for (int row = rows - 1; row >= width; row--) {
      loops.addProduct(base, sums, row * STRIDE, (row - width) * STRIDE, SPAN);
    }
  }
}
