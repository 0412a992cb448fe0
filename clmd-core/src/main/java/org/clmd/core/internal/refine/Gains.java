package org.clmd.core.internal.refine;

import java.util.BitSet;
import org.clmd.core.internal.basis.Structure;

/**
 * What a filter did along a span. Other parameters are run under the same gains and weights, so
 * that one least-squares problem has both the cost and its derivatives.
 */
final class Gains {
  final Span span;

  /** The samples at which the filter began afresh, counted from the span's first. */
  final BitSet starts = new BitSet();

  /** For each sample: the filter's whitening, p × p, and gain, p × n, without padding. */
  final double[] whitening;

  final double[] gain;

  /** For each sample and output, the weight on its whitened innovation. */
  final double[] weights;

  /** For each sample, how finely the step up to it was taken. */
  final byte[] substeps;

  /** For each sample and output, its weighted derivatives; or none, if they are not kept. */
  final double[] rows;

  /** How many samples the filter passed. */
  int reached;

  private final int n;
  private final int p;

  Gains(Structure structure, Span span, boolean keepRows) {
    this.span = span;
    n = structure.order();
    p = structure.outputs();
    whitening = new double[span.size() * p * p];
    gain = new double[span.size() * p * n];
    substeps = new byte[span.size()];
    rows = new double[keepRows ? span.size() * p * structure.width() : 0];
    weights = new double[span.size() * p];
  }

  void add(Filter filter) {
    int stride = filter.tiles.stride();
    for (int o = 0; o < p; o++) {
      System.arraycopy(filter.whitening, o * stride, whitening, (reached * p + o) * p, p);
      System.arraycopy(filter.gain, o * stride, gain, (reached * p + o) * n, n);
    }
    substeps[reached++] = (byte) filter.flow.used;
  }
}
