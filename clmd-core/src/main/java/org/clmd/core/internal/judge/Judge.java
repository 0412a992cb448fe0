package org.clmd.core.internal.judge;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.refine.FreeRun;
import org.clmd.core.internal.refine.Refiner;
import org.clmd.core.internal.refine.Span;

/** Scores estimates by free runs, each on the fold that it was not fitted to. */
public final class Judge {
  /**
   * A free run ends once the plant itself has amplified an error this many times. Beyond that, even
   * the true equations would miss an unstable or chaotic record.
   */
  private static final double AMPLIFICATION = 20;

  private static final int MIN_HORIZON = 8;

  /**
   * Samples before a run that give its initial state: if that is measured, and at most if hidden.
   */
  private static final int MEASURED_LEAD = 32;

  private static final int HIDDEN_LEAD = 150;

  /** A run this many standard deviations from its record has run away. */
  private static final double RUNAWAY = 20;

  private final List<Span> spans;
  final int folds;

  /** For each span, the places in it at which a free run must end. */
  private final List<BitSet> ends;

  private final int horizon;
  final Execution execution;

  /** Takes a rough estimate, which tells for how long the plant can be predicted at all. */
  public Judge(List<Span> spans, int folds, Estimate rough, Execution execution) {
    this.spans = spans;
    this.folds = folds;
    this.execution = Execution.serial().withThreads(execution.threads());
    ends =
        this.execution.map(spans, span -> new FreeRun(rough, span).amplifications(AMPLIFICATION));
    int amplifications = ends.stream().mapToInt(BitSet::cardinality).sum();
    int samples = spans.stream().mapToInt(Span::size).sum();
    // One burst in a log is an event, and not an instability.
    horizon =
        amplifications < 2 ? Integer.MAX_VALUE : Math.max(MIN_HORIZON, samples / amplifications);
  }

  /** Returns whether errors stay small, so that a run of any length can be judged. */
  public boolean isStable() {
    return horizon == Integer.MAX_VALUE;
  }

  /** Returns the most steps that a free run takes. */
  public int horizon() {
    int samples = spans.stream().mapToInt(Span::size).sum();
    return Math.min(
        horizon,
        Math.min(samples / folds, spans.stream().mapToInt(Span::size).max().orElseThrow()));
  }

  /** Takes an estimate from all the data, and for each fold one from the rest. */
  public Score score(Estimate whole, List<Refiner.LeftOut> leavingOut) {
    return execution
        .map(
            IntStream.range(0, spans.size()).boxed().toList(),
            s -> score(spans.get(s), ends.get(s), whole, leavingOut))
        .stream()
        .reduce(Score::merge)
        .orElseThrow();
  }

  private Score score(Span span, BitSet stops, Estimate whole, List<Refiner.LeftOut> leavingOut) {
    Structure structure = whole.structure();
    Score score = new Score(folds, structure.outputs());
    int lead = structure.hidden() ? HIDDEN_LEAD : MEASURED_LEAD;
    // At its start a span has no earlier samples, so it gives up some of its own.
    int first =
        span.known(whole).from()
            + (structure.hidden() || structure.outputs() < structure.order()
                ? Math.min(lead, span.size() / 12)
                : 0);
    for (int from = first, to = first; from < span.to(); from = to) {
      int fold = span.fold(from + 1);
      while (to < span.to() && span.fold(to + 1) == fold) {
        to++;
      }
      Refiner.LeftOut rest = leavingOut.get(fold);
      FreeRun run = new FreeRun(rest.estimate().withNoise(whole.noise()), span);
      for (int origin = from, end; origin < to; origin = end) {
        int stop = isStable() ? -1 : stops.nextSetBit(origin - span.from() + MIN_HORIZON);
        end = stop < 0 ? to : Math.min(to, span.from() + stop);
        run.run(
            Math.max(span.from(), origin - lead),
            origin,
            end,
            (k, o, reading, predicted) ->
                score.add(fold, o, reading, rest.optimism() * (reading - predicted)));
      }
    }
    if (isStable() && span.fold(span.from()) != span.fold(span.to())) {
      new FreeRun(whole, span)
          .run(
              span.from(),
              first,
              span.to(),
              (k, o, reading, predicted) -> {
                if (!(Math.abs(reading - predicted) < RUNAWAY)) {
                  score.markRunaway();
                }
              });
    }
    return score;
  }
}
