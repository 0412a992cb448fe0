package org.clmd.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.clmd.core.Clmd;
import org.clmd.core.control.Validator;
import org.clmd.core.model.AutoModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AxisTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-5})
  void aFreeRunStaysCloseDespiteFrictionAndQuantisation(double quantum) {
    AutoModel model = Clmd.fit(Clmd.secondOrder(Axis.record(1, quantum)));
    assertThat(Validator.of(model).validate(Axis.record(2, quantum)).fitPercent().get("x1"))
        .isGreaterThan(90);
    assertThat(model.warnings()).as("friction holds it still, and its sensor is sound").isEmpty();
  }

  @Test
  void oneMotionRepeatedInClosedLoopIsNotMemorised() {
    AutoModel model = Clmd.fit(Clmd.secondOrder(Axis.repeated(1e-7)));
    assertThat(Validator.of(model).validate(Axis.record(2, 1e-7)).fitPercent().get("x1"))
        .isGreaterThan(90);
    assertThat(List.of(model.coverage().samples()))
        .allMatch(x -> Math.abs(model.inputMatrix(x)[1][0] * Axis.MASS - 1) < 0.03);
  }
}
