package org.clmd.core.internal.refine;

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

  public FreeRun(Estimate estimate, Span span) {
    structure = estimate.structure();
    this.span = span;
    filter = new Filter(estimate, span);
  }

  /**
   * Estimates the state from samples {@code from} to {@code origin}, and runs freely to {@code to}.
   */
  public void run(int from, int origin, int to, Listener listener) {
    for (int k = from; k <= origin; k++) {
      follow(k, k == from);
    }
    double[] y = new double[structure.outputs()];
    boolean finite = true;
    for (int k = origin + 1; k <= to; k++) {
      finite = finite && filter.flow.step(k - 1, filter.x, false);
      if (finite) {
        filter.flow.drive.atSample(k);
        filter.outputs.evaluate(filter.x, filter.flow.drive, y);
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

  /** Returns how many times along the record an error in the state would grow by this factor. */
  public int amplifications(double factor) {
    int n = structure.order();
    Tiles tiles = filter.tiles;
    double[] product = tiles.zeros(n);
    double[] next = tiles.zeros(n);
    int count = 0;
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
      count += largest > factor ? 1 : 0;
      // An error that has died out is replaced, so that a later instability still shows.
      if (largest > factor || largest < 1 / factor) {
        tiles.setIdentity(n, product);
      }
    }
    return count;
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
