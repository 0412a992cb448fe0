package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.model.Feedback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LawsTest {
  private static final Signals SIGNALS = Signals.of(List.of("angle [rad]", "rate"), List.of("u"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-rate^2|-9",
        "2^-1|0.5",
        "2^3^2|512",
        "rate**2|9",
        "1-2-3|-4",
        "12/2/3|2",
        "-5*(x1+x2)|-25",
        "`angle [rad]` * k|20",
        "Angle+1e-1|2.1",
        "max(1, min(rate, 2), -4)|2",
        "abs(cos(pi))|1",
        "mod(-1, 3)|2",
        "t*2;|14"
      })
  void arithmeticFollowsTheUsualRules(String text, double value) {
    assertThat(Laws.parse(text, SIGNALS, Map.of("k", 10.0)).input(7, new double[] {2, 3}))
        .containsExactly(value);
  }

  @Test
  void onlyALawWithoutTimeIsAFeedback() {
    assertThat(Laws.parse("tanh(rate)", SIGNALS)).isInstanceOf(Feedback.class);
    assertThat(Laws.parse("sin(t)", SIGNALS)).isNotInstanceOf(Feedback.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "2 rate|character 3: expected an operator",
        "1+x3|character 3: 'x3' is not a state",
        "(1|expected ')'",
        "foo(1)|not a function",
        "1;2|gives 2 inputs but the plant has 1",
        "min(1)|expected ','"
      })
  void faultsAreNamedWithTheirPlace(String text, String message) {
    assertThatThrownBy(() -> Laws.parse(text, SIGNALS))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void lengthAndNestingAreLimited() {
    assertThatThrownBy(() -> Laws.parse("(".repeat(2000), SIGNALS)).hasMessageContaining("64 deep");
    assertThatThrownBy(() -> Laws.parse("1+".repeat(3000), SIGNALS)).hasMessageContaining("4096");
    assertThat(Laws.parse("1+".repeat(2047) + "1", SIGNALS).input(0, new double[2]))
        .containsExactly(2048);
  }
}
