package org.clmd.core.internal.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.core.internal.Logs;
import org.clmd.core.internal.basis.Estimate;
import org.junit.jupiter.api.Test;

class JudgeTest {
  private static Score score(double... errors) {
    Score score = new Score(errors.length, 1);
    for (int fold = 0; fold < errors.length; fold++) {
      score.add(fold, 0, 1, errors[fold]);
      score.add(fold, 0, -1, errors[fold]);
    }
    return score;
  }

  @Test
  void aRicherModelMustWinByMoreThanTheScatterAndTheMargin() {
    Score simple = score(0.1, 0.2, 0.1, 0.2);
    assertThat(score(0.09, 0.18, 0.09, 0.18).beats(simple, 0.03)).isTrue();
    assertThat(score(0.099, 0.198, 0.099, 0.198).beats(simple, 0.03)).isFalse();
    assertThat(score(0.05, 0.26, 0.13, 0.1).beats(simple, 0.03)).isFalse();
  }

  @Test
  void aRepeatedMotionIsLeftOutEverywhereAtOnce() {
    Logs.Input motion = Logs.steps(1, 10);
    Log repeated =
        Logs.log(
            Logs.seen(
                Logs.record(
                    (x, u, d) -> d[0] = 5 * (u[0] - x[0]),
                    1,
                    (k, x) -> motion.at(k % 400, x),
                    2000,
                    0),
                1,
                0.01,
                2));
    IntUnaryOperator folds = repeated.folds().of(repeated.runs().get(0));
    assertThat(repeated.folds().repeats()).isEqualTo(5);
    assertThat(IntStream.range(0, 1600))
        .allMatch(k -> folds.applyAsInt(k) == folds.applyAsInt(k + 400));
    assertThat(
            Logs.log(Logs.seen(Logs.record(Logs.OSCILLATOR, 2, motion, 2000, 0), 2, 0.01, 2))
                .folds()
                .repeats())
        .isEqualTo(1);
  }

  @Test
  void freeRunsOfAnUnstablePlantEndOnceAnErrorHasGrownTwentyfold() {
    Logs.Input dither = Logs.steps(3, 8);
    Log log =
        Logs.log(
            Logs.seen(
                Logs.record(
                    (x, u, d) -> d[0] = x[0] + u[0],
                    1,
                    (k, x) -> dither.at(k, x) - 4 * x[0],
                    1000,
                    0),
                1,
                1e-4,
                4));
    Estimate truth = Logs.linear(log.frame(), 0, 1, 1);
    Trials trials = log.trials(log.spans(false, 1000), truth);
    assertThat(trials.judge().horizon() * Logs.STEP).isCloseTo(Math.log(20), within(0.2));
    assertThat(trials.inSample(truth, truth.noise()).score().error()).isLessThan(2e-3);
    assertThat(trials.inSample(Logs.linear(log.frame(), 0, 0.8, 1), truth.noise()).score().error())
        .isGreaterThan(0.05);
  }

  @Test
  void aFoldIsScoredByAnEstimateThatHasNotSeenIt() {
    // The input acts in the first fold alone, so no other fold can tell its effect.
    Logs.Input steps = Logs.steps(5, 10);
    Log log =
        Logs.log(
            Logs.seen(
                Logs.record(
                    (x, u, d) -> d[0] = u[0] - x[0],
                    1,
                    (k, x) -> k > 20 && k < 80 ? steps.at(k, x) : 0,
                    600,
                    0),
                1,
                1e-3,
                6));
    Estimate truth = Logs.linear(log.frame(), 0, -1, 1);
    Trials trials = log.trials(log.spans(false, 600), truth);
    assertThat(trials.inSample(truth, truth.noise()).score().error()).isLessThan(2e-3);
    assertThat(trials.score(truth, truth.noise()).score().error()).isGreaterThan(0.05);
  }
}
