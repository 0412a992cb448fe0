package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SpecTest {
  @Test
  void aNumbersOwnSignsMakeNoFormula() {
    assertThat(Spec.parse("wave:1e+2, +3,-1.5E-3"))
        .isEqualTo(new Spec("wave", List.of(100.0, 3.0, -0.0015)));
    assertThat(Spec.parse("wave+2*cosine").parts()).hasSize(2);
  }
}
