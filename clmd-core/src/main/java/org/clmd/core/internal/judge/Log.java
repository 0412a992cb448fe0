package org.clmd.core.internal.judge;

import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.refine.Refiner;
import org.clmd.core.internal.refine.Span;
import org.clmd.core.internal.signal.Noise;

/**
 * A cleaned log, ready for trials.
 *
 * @param runs in an order that does not depend on the file's
 * @param step the typical time between samples
 */
public record Log(
    List<Trajectory> runs,
    Frame frame,
    Folds folds,
    double step,
    LinearAlgebraBackend backend,
    Execution execution) {
  /**
   * A filter runs for this many steps and windows at least: longer if it must find hidden states.
   */
  private static final int SPAN_STEPS = 1024;

  private static final int SPAN_WINDOWS = 32;
  private static final int HIDDEN_SPAN_STEPS = 2048;

  /** Returns how long a span lasts. */
  public double spanDuration(boolean hidden) {
    return Math.max(
        (hidden ? HIDDEN_SPAN_STEPS : SPAN_STEPS) * step, SPAN_WINDOWS * frame.window());
  }

  /** Returns spans with about so many samples at most. */
  public List<Span> spans(boolean hidden, int samples) {
    // Every fold needs a span of its own.
    double shared = Math.max(SPAN_WINDOWS * frame.window(), step * samples / folds.count());
    return folds.spans(
        samples() > samples ? Math.min(shared, spanDuration(hidden)) : spanDuration(hidden),
        samples);
  }

  public Refiner refiner(List<Span> spans) {
    return new Refiner(
        spans, folds.count(), step / frame.window(), folds.repeats(), backend, execution);
  }

  /** Takes a rough estimate, which tells for how long the plant can be predicted. */
  public Trials trials(List<Span> spans, Estimate rough) {
    return new Trials(refiner(spans), new Judge(spans, folds.count(), rough, execution));
  }

  public int stepsPerWindow() {
    return (int) Math.max(1, Math.round(frame.window() / step));
  }

  public long samples() {
    return runs.stream().mapToLong(Trajectory::size).sum();
  }

  /** Returns an output's white noise, standardised. */
  public double noise(int output) {
    return frame.states().factor()[output] * Noise.of(runs, output);
  }
}
