package org.clmd.core.internal.diagnose;

import static org.assertj.core.api.Assertions.assertThat;

import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.internal.Logs;
import org.clmd.core.model.Verdict;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
  private static Verdict verdict(Trajectories data) {
    return Clmd.fit(data).verdict().orElseThrow();
  }

  @Test
  void aSoundLogIsGoodAndHasNoFindings() {
    Verdict verdict =
        verdict(
            Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 12), 1000, 0), 2, 0.005, 2));
    assertThat(verdict.grade()).isEqualTo(Verdict.Grade.GOOD);
    assertThat(verdict.findings()).isEmpty();
    assertThat(verdict.fitPercent())
        .isEqualTo(verdict.linearFitPercent())
        .containsOnlyKeys("x1", "x2");
  }

  @Test
  void aForgottenHoldIsNamed() {
    Trajectories held =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(3, 12), 1000, 0), 2, 0.005, 4);
    assertThat(verdict(Trajectories.of(held.list())).findings().get(0).options())
        .containsExactly("--hold");
  }

  @Test
  void aStateThatWasNotMeasuredIsNamed() {
    Verdict verdict =
        verdict(
            Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(5, 12), 1000, 0), 1, 0.005, 6));
    assertThat(verdict.grade()).isNotEqualTo(Verdict.Grade.GOOD);
    assertThat(verdict.findings().get(0).options()).containsExactly("--measured", "x1");
  }

  @Test
  void feedbackWithNoDitherIsPoorHoweverWellItFits() {
    Logs.Input kick = (k, x) -> 1 - 0.5 * x[0];
    Verdict verdict = verdict(Logs.seen(Logs.record(Logs.OSCILLATOR, 2, kick, 300, 0), 2, 1e-4, 7));
    assertThat(verdict.grade()).isEqualTo(Verdict.Grade.POOR);
    assertThat(verdict.findings().get(0).code()).isEqualTo("no-dither");
  }

  @Test
  void aCurveThroughAFewMovesIsNoBetterThanFair() {
    Verdict verdict =
        verdict(
            Logs.seen(
                Logs.record(
                    (x, u, d) -> d[0] = u[0] - x[0] - x[0] * x[0] * x[0],
                    1,
                    Logs.steps(8, 25),
                    300,
                    0),
                1,
                0.005,
                9));
    assertThat(verdict.grade()).isEqualTo(Verdict.Grade.FAIR);
    assertThat(verdict.findings()).extracting(Verdict.Finding::code).containsExactly("few-data");
  }
}
