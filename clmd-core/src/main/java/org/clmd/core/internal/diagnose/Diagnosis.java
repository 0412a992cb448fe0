package org.clmd.core.internal.diagnose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Excitation;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.internal.judge.Candidate;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.judge.Score;
import org.clmd.core.internal.judge.Trials;
import org.clmd.core.internal.signal.Noise;
import org.clmd.core.model.Verdict;

/** Grades a model, and says what holds it back. */
public final class Diagnosis {
  static final String DRIFT = "drift";

  /**
   * Bounds on the free-run error that white sensor noise does not explain, as shares of an output's
   * standard deviation: under the first no cause is sought, and the others part the grades.
   */
  private static final double NEGLIGIBLE = 0.02;

  private static final double GOOD = 0.15;
  private static final double FAIR = 0.5;

  /** A log with fewer windows than this shows its plant move only a few times. */
  private static final int FEW_WINDOWS = 50;

  /** Remedies are tried on a model with at most this many parameters, which keeps them cheap. */
  private static final int SMALL = 120;

  private Diagnosis() {}

  /**
   * Returns the verdict, or nothing if no output could be scored.
   *
   * @param tried the candidates, of which the first is the best linear one
   * @param diagnose whether to search for the causes of a miss
   */
  public static Optional<Assessment> of(
      Log log, Trials trials, Candidate winner, List<Candidate> tried, boolean diagnose) {
    Score score = winner.score();
    int[] scored = score.scored();
    if (scored.length == 0) {
      return Optional.empty();
    }
    double miss =
        Arrays.stream(scored)
            .mapToDouble(
                o ->
                    Math.sqrt(Math.max(0, Math.pow(score.rmse(o), 2) - Math.pow(log.noise(o), 2)))
                        / score.deviation(o))
            .max()
            .orElseThrow();
    Optional<Candidate> base =
        tried.stream()
            .filter(candidate -> diagnose && candidate.structure().width() <= SMALL)
            .reduce(Candidate::or)
            .filter(small -> miss <= GOOD || !lacksDither(log));
    List<Remark> remarks =
        new ArrayList<>(
            base.map(
                    small ->
                        new Remedies(log, trials, score, small, tried.get(0))
                            .find(miss > NEGLIGIBLE && score.typical() > NEGLIGIBLE / 4))
                .orElse(List.of()));
    boolean caused = miss > NEGLIGIBLE && !remarks.isEmpty();
    Verdict.Grade grade =
        miss > FAIR || score.runsAway()
            ? Verdict.Grade.POOR
            : miss > GOOD || caused ? Verdict.Grade.FAIR : Verdict.Grade.GOOD;
    boolean brief = log.samples() / log.folds().repeats() / log.stepsPerWindow() < FEW_WINDOWS;
    // A curve through a few noisy moves fits them, and says little of the next.
    if (brief && winner.refined() && !winner.structure().isLinear()) {
      grade = Collections.max(List.of(grade, Verdict.Grade.FAIR));
    }
    if (grade != Verdict.Grade.GOOD && !caused && base.isPresent()) {
      remarks.add(unexplained(brief, log.folds().repeats()));
    }
    List<String> names =
        Arrays.stream(scored).mapToObj(log.frame().signals().states()::get).toList();
    return Optional.of(
        new Assessment(
            grade,
            Assessment.byName(names, fitPercent(score, scored)),
            Assessment.byName(names, fitPercent(tried.get(0).score(), scored)),
            remarks,
            log.samples(),
            trials.judge().horizon() * log.step()));
  }

  /** Such a log can be fitted in many ways, so no remedy's success would mean anything. */
  private static boolean lacksDither(Log log) {
    Signals signals = log.frame().signals();
    double[] noise = Dense.tabulate(signals.stateCount(), i -> Noise.of(log.runs(), i));
    return Excitation.remarks(
            signals, Sketch.of(Trajectories.of(signals, log.runs())), noise, log.backend())
        .stream()
        .anyMatch(remark -> remark.code().equals(Excitation.NO_DITHER));
  }

  private static Remark unexplained(boolean brief, double repeats) {
    if (brief || repeats > 1.5) {
      return Remark.of(
          "few-data",
          (repeats > 1.5
                  ? "the log holds the same motion about "
                      + Math.round(repeats)
                      + " times, which counts once"
                  : "the log shows the plant move only a few times")
              + "; record a longer one, with more varied inputs");
    }
    return Remark.of(
        "disturbance",
        "no remedy that was tried explains what the model misses; a disturbance or an input may be missing from the log, or parts of its range were visited only once");
  }

  private static double[] fitPercent(Score score, int[] outputs) {
    return Arrays.stream(outputs)
        .mapToDouble(o -> 100 * (1 - score.rmse(o) / score.deviation(o)))
        .toArray();
  }

  static String worstFit(Score score) {
    return String.format(
        Locale.ROOT, "%.1f%%", Arrays.stream(fitPercent(score, score.scored())).min().orElse(0));
  }
}
