package org.clmd.core.internal.refine;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.basis.Window;

/**
 * The samples {@code from} to {@code to} of a run, both included, along which one filter runs.
 *
 * @param folds gives the fold of sample k of the run, or -1 if it is not to be fitted
 * @param clock gives how far into the whole log sample k lies, from -1 to 1
 * @param exact whether to integrate as a final model needs, and not just as well as a search does
 */
public record Span(
    Trajectory run,
    int from,
    int to,
    IntUnaryOperator folds,
    IntToDoubleFunction clock,
    boolean exact) {
  /** Returns a span that is all in fold 0. */
  public static Span of(Window window) {
    return new Span(window.run(), window.from(), window.to(), k -> 0, k -> 0, true);
  }

  /** Returns this span with some folds not to be fitted. A filter still follows them. */
  public Span without(IntPredicate leftOut) {
    return new Span(run, from, to, k -> leftOut.test(fold(k)) ? -1 : fold(k), clock, exact);
  }

  public Span exactly() {
    return new Span(run, from, to, folds, clock, true);
  }

  public int size() {
    return to - from + 1;
  }

  /**
   * Returns this span from where an estimate's inputs are known: a dead time after the run began.
   */
  public Span known(Estimate estimate) {
    double until =
        run.time(0)
            + estimate.structure().frame().window()
                * Arrays.stream(estimate.delays()).max().orElse(0);
    int first = from;
    // A short run cannot spare that much, and takes each input's first value for what came before.
    while (run.time(first) < until && first < from + size() / 4) {
      first++;
    }
    return new Span(run, first, to, folds, clock, exact);
  }

  public int fold(int k) {
    return folds.applyAsInt(k);
  }

  /** Returns whether output o has a reading at sample k that says anything. */
  boolean reads(Frame frame, int k, int o) {
    return frame.varies(o) && run.measured(k, o);
  }

  double standardised(Frame frame, int k, int i) {
    return frame.states().apply(i, run.state(k, i));
  }

  /** Writes a first guess at the state at sample k. */
  void guess(Structure structure, int k, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = structure.hidden() ? 0 : standardised(structure.frame(), k, i);
    }
  }
}
