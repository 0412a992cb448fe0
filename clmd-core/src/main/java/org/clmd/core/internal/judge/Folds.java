package org.clmd.core.internal.judge;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.refine.Span;

/** A log split into a few long, contiguous parts, each of which is left out in turn. */
public final class Folds {
  /** Fewer leave out too much of the log at once, and more are too short for a free run. */
  private static final int MIN_FOLDS = 4;

  private static final int MAX_FOLDS = 8;
  private static final int SAMPLES_PER_FOLD = 150;

  private final List<Trajectory> runs;
  private final Motions motions;
  private final int count;
  private final long samples;
  private final IdentityHashMap<Trajectory, Long> recorded = new IdentityHashMap<>();

  /**
   * Splits a log.
   *
   * @param runs its runs in an order that does not depend on the file's
   * @param asRecorded the same runs in the file's order
   */
  public Folds(List<Trajectory> runs, List<Trajectory> asRecorded, Frame frame) {
    this.runs = runs;
    motions = new Motions(runs, frame);
    count = (int) Math.max(MIN_FOLDS, Math.min(MAX_FOLDS, motions.length() / SAMPLES_PER_FOLD));
    long before = 0;
    for (Trajectory run : asRecorded) {
      recorded.put(run, before);
      before += run.size();
    }
    samples = before;
  }

  public int count() {
    return count;
  }

  /** Returns how many times over the log holds its motions. */
  public double repeats() {
    return (double) samples / motions.length();
  }

  /** Returns what gives the fold of each sample of a run. */
  public IntUnaryOperator of(Trajectory run) {
    IntToLongFunction places = motions.places(run);
    return k -> (int) (places.applyAsLong(k) * count / motions.length());
  }

  /**
   * Returns spans of a duration, spread evenly over the log, with about so many samples at most.
   */
  public List<Span> spans(double duration, long most) {
    List<Window> all = Window.cut(runs, duration);
    int taken = (int) Math.min(all.size(), Math.max(count, all.size() * most / samples));
    return Window.sample(all, taken).stream().map(this::span).toList();
  }

  private Span span(Window window) {
    long before = Objects.requireNonNull(recorded.get(window.run()));
    return new Span(
        window.run(),
        window.from(),
        window.to(),
        of(window.run()),
        k -> 2.0 * (before + k) / samples - 1,
        false);
  }
}
