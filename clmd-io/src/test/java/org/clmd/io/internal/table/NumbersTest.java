package org.clmd.io.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  private final Numbers points = new Numbers('.');
  private final Numbers commas = new Numbers(',');

  @Test
  void everyDoubleComesBackToTheLastBit() {
    double[] values =
        new Random(1)
            .longs(20_000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    for (double value : values) {
      String text = Double.toString(value);
      assertThat(points.parse(text)).isEqualTo(value);
      assertThat(commas.parse(text.replace('.', ','))).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5.",
        "+.5",
        "007",
        "1.e-3",
        "9007199254740993",
        "2.4703282292062328e-324",
        "1e-99999999999",
        "1.000000000000000111022302462515654042363166809082031251"
      })
  void oddFormsAndTiesReadAsTheJdkReadsThem(String text) {
    assertThat(points.parse(text)).isEqualTo(Double.parseDouble(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8e+308", "1e+99999999999"})
  void anOverflowIsRefused(String text) {
    assertThatThrownBy(() -> points.parse(text)).hasMessageContaining("is not finite");
  }
}
