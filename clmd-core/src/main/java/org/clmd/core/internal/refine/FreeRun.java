package org.clmd.core.internal.refine;

import java.util.BitSet;
import org.clmd.api.Matrix;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;

/** An estimate run along one span: on its own, or following the record. It serves one thread. */
public final class FreeRun {
  /** Hears the standardised reading and prediction of an output at a sample. */
  @FunctionalInterface
  public interface Listener {
    /** Takes NaN for a prediction that has diverged. */
    void hear(int k, int output, double reading, double predicted);
  }

  private final Structure structure;
  private final Span span;
  private final Filter filter;
  private int followed = -1;

  public FreeRun(Estimate estimate, Span span) {
    structure = estimate.structure();
    this.span = span;
    filter = new Filter(estimate, span);
  }

  /**
   * Runs freely from one sample to another. The state there is estimated from the record, from the
   * sample {@code first} on; later calls must not go back.
   */
  public void run(int first, int origin, int to, Listener listener) {
    for (int k = Math.max(first, followed + 1); k <= origin; k++) {
      follow(k, k != followed + 1 || followed < 0);
      followed = k;
    }
    double[] x = filter.x.clone();
    double[] y = new double[structure.outputs()];
    boolean finite = true;
    for (int k = origin + 1; k <= to; k++) {
      finite = finite && filter.flow.step(k - 1, x, false);
      if (finite) {
        filter.flow.drive.atSample(k);
        filter.outputs.evaluate(x, filter.flow.drive, y);
      }
      for (int o = 0; o < y.length; o++) {
        if (span.reads(structure.frame(), k, o)) {
          listener.hear(
              k, o, span.standardised(structure.frame(), k, o), finite ? y[o] : Double.NaN);
        }
      }
    }
  }

  /** Returns the filter's estimate of the state, with a row for each sample. */
  public Matrix states() {
    int n = structure.order();
    Matrix states = Matrix.zeros(span.size(), n);
    for (int k = span.from(); k <= span.to(); k++) {
      follow(k, k == span.from());
      System.arraycopy(filter.x, 0, states.data(), (k - span.from()) * n, n);
    }
    return states;
  }

  /** Returns the samples by which an error in the state has grown by this factor since the last. */
  public BitSet amplifications(double factor) {
    int n = structure.order();
    Tiles tiles = filter.tiles;
    double[] product = tiles.zeros(n);
    double[] next = tiles.zeros(n);
    BitSet found = new BitSet();
    for (int k = span.from(); k <= span.to(); k++) {
      boolean continues = follow(k, k == span.from());
      double largest = 0;
      if (continues) {
        tiles.setProduct(n, n, tiles.view(product), filter.tangent.transition, next);
        for (int i = 0; i < next.length; i++) {
          product[i] = next[i];
          largest = Math.max(largest, Math.abs(next[i]));
        }
      }
      found.set(k - span.from(), largest > factor);
      // An error that has died out is replaced, so that a later instability still shows.
      if (largest > factor || largest < 1 / factor) {
        tiles.setIdentity(n, product);
      }
    }
    return found;
  }

  private boolean follow(int k, boolean afresh) {
    boolean continues = !afresh && filter.predict(k);
    if (!continues) {
      filter.start(k);
    }
    filter.correct(k);
    return continues;
  }
}
