package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Pid;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicLawsTest {
  /** Its state is 3 + t, whatever the input. */
  private static final Plant CLOCK = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = 1);

  private static final KnownPlant LAG =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0] - x[0]);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          integral(x1)              | 0   | 8
          integral(integral(1))     | 0   | 2
          integral(x1, -1, 5)       | 0   | 5
          lag(x1, 2)                | 0   | 3.735758882
          derivative(x1, 2)         | 0   | 0.632120559
          integral(x1)              | 0.5 | 7.5
          lag(step(t - 1), 2)       | 0.5 | 0.393469340
          derivative(x1, 1e-9)      | 0.5 | 1
          integral(step(t - 0.9))   | 0.3 | 0.9
          wrap(x1, 4)               | 0   | 1
          """)
  void eachFunctionStartsAtRestAndMatchesItsClosedForm(String law, double period, double atTwo) {
    Prediction path =
        CLOCK.closeLoop(Laws.controller(law, CLOCK, period)).predict(new double[] {3}, 2, 2);
    assertThat(path.input(1)[0]).isCloseTo(atTwo, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void aWrittenPidIsTheLibrarysAndReadsOutputsByName(double period) {
    Plant plant = LAG.withOutputs(List.of("level"), (x, u, y) -> y[0] = 2 * x[0]).withDelays(0.15);
    Pid pid =
        Pid.of(1, 2, 0.1, 0.2)
            .limits(0, 1.2)
            .period(period)
            .setPoint(ControlLaw.openLoop(t -> new double[] {t < 1 ? 0 : 2}));
    Prediction own = plant.closeLoop(pid).predict(new double[1], 10, 0.5);
    Prediction written =
        plant
            .closeLoop(
                Laws.controller(
                    "pid(2*step(t-1), level, k, 2*k, 0.1, 0.2, 0, 1.2)",
                    plant,
                    period,
                    Map.of("k", 1.0)))
            .predict(new double[1], 10, 0.5);
    assertThat(written.input(3)[0]).isEqualTo(1.2);
    assertThat(written.reading(20)[0]).isCloseTo(2, within(1e-3));
    assertThat(written.state(6)).containsExactly(own.state(6), within(1e-9));
  }

  @Test
  void anIntegralWithNoGainLeavesTheLoopItsEquilibrium() {
    var law = Laws.controller("(1 - x1) + ki*integral(1 - x1)", LAG, 0.1, Map.of("ki", 0.0));
    assertThat(Analysis.of(LAG, law).equilibria().get(0).state()[0]).isCloseTo(0.5, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lag(x1)              | expected lag(e, T)
          lag(x1, 0)           | must be positive
          1 + lag(x1, x1)      | at character 5: the gains, time constants and limits
          integral(x1, 2, 1)   | must be under the upper
          pid(1, x1, 1, 1)     | expected pid(r, y
          pid(1,x1,1,1,1,0)    | time constant must be positive
          """)
  void wrongArgumentsAreNamed(String law, String cause) {
    assertThatThrownBy(() -> Laws.controller(law, LAG, 0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aLawWithStatesIsNoStaticLaw() {
    assertThatThrownBy(() -> Laws.parse("integral(x1)", LAG.signals()))
        .hasMessageContaining("no state of its own");
  }
}
