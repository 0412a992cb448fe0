package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DAMPING;
import static org.clmd.core.Fixtures.auto;
import static org.clmd.core.Fixtures.record;

import java.util.function.DoubleUnaryOperator;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;

class PredictionTest {
  private static Plant scalar(DoubleUnaryOperator drift) {
    return Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = drift.applyAsDouble(x[0]) + u[0]);
  }

  private static final Feedback ZERO = x -> new double[1];
  private static final double[] ONE = {1};

  @Test
  void feedbackAndOpenLoopInputsAdd() {
    // dx/dt = -x + sin t from 1 is 1.5 exp(-t) + (sin t - cos t) / 2.
    ControlLaw law =
        Feedback.linear(new double[] {-1})
            .plus(ControlLaw.openLoop(t -> new double[] {Math.sin(t)}));
    Prediction path = scalar(x -> 0).closeLoop(law).predict(ONE, 5, 0.1);
    assertThat(path.size()).isEqualTo(51);
    assertThat(path.time(3)).isEqualTo(0.3);
    for (int k = 0; k < path.size(); k++) {
      double t = path.time(k);
      assertThat(path.state(k)[0])
          .isCloseTo(1.5 * Math.exp(-t) + (Math.sin(t) - Math.cos(t)) / 2, within(1e-8));
    }
  }

  @Test
  void aHeldInputIsExactUpToItsLastSampleFarFromTimeZero() {
    double[] times = {1e9, 1e9 + 1, 1e9 + 1.5, 1e9 + 4};
    ClosedLoop loop =
        scalar(x -> 0)
            .closeLoop(ControlLaw.recorded(times, new double[][] {{2}, {-8}, {1}, {77}}, true));
    assertThat(loop.predict(ONE, times).finalState()[0]).isCloseTo(1.5, within(1e-13));
    assertThatThrownBy(() -> loop.predict(ONE, new double[] {1e9, 1e9 + 5}))
        .hasMessageContaining("has no value at");
  }

  @Test
  void aBlowUpReturnsThePartBeforeIt() {
    Prediction path = scalar(x -> x * x).closeLoop(ZERO).predict(ONE, 5, 0.3);
    assertThat(path.status()).isEqualTo(Prediction.Status.DIVERGED);
    assertThat(path.finalState()[0]).isCloseTo(10, within(1e-6));
    assertThat(path.reason().orElseThrow()).contains("t = 0.99", "x1 diverged");
  }

  @Test
  void nanReturnsThePartBeforeIt() {
    Prediction path =
        scalar(x -> 0).closeLoop((t, x) -> new double[] {Math.sqrt(2.05 - t)}).predict(ONE, 5, 0.1);
    assertThat(path.status()).isEqualTo(Prediction.Status.NOT_FINITE);
    assertThat(path.size()).isEqualTo(21);
    assertThat(path.reason().orElseThrow()).contains("feedback law gives [NaN]");
  }

  @Test
  void chatterUsesUpTheBudget() {
    Prediction path =
        scalar(x -> 0)
            .closeLoop(x -> new double[] {-Math.signum(x[0])})
            .predict(ONE, Prediction.grid(0, 5, 0.3), Integration.defaults().maxEvaluations(5000));
    assertThat(path.status()).isEqualTo(Prediction.Status.BUDGET_EXHAUSTED);
    assertThat(path.finalState()[0]).isCloseTo(0.1, within(1e-8));
  }

  @Test
  void leavingTheDataDrawsAWarning() {
    ClosedLoop loop = auto("duffing").closeLoop(DAMPING);
    assertThat(loop.predict(new double[] {2, -2}, 10, 0.1).warning()).isEmpty();
    assertThat(loop.predict(new double[] {0, 30}, 1, 0.1).warning()).isPresent();
  }

  @Test
  void theHoleInARingOfDataIsNotCovered() {
    Plant circle =
        Plant.of(
            Signals.of(2, 0),
            (x, u, d) -> {
              d[0] = x[1];
              d[1] = -x[0];
            });
    Coverage coverage =
        Clmd.fit(
                Trajectories.of(
                    record(
                        circle, Feedback.none(), new double[] {1, 0}, Prediction.grid(0, 7, 0.01))))
            .coverage();
    assertThat(coverage.contains(new double[] {0.6, 0.8})).isTrue();
    assertThat(coverage.contains(new double[2])).isFalse();
  }

  @Test
  void hugeGridsAreRefused() {
    assertThatThrownBy(() -> Prediction.grid(0, 1e9, 1e-9)).hasMessageContaining("longer step");
  }

  @Test
  void aShortPulseIsNotSteppedOver() {
    Plant integrator = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]);
    ControlLaw pulse = ControlLaw.openLoop(t -> new double[] {t > 3700 && t < 3760 ? 1 : 0});
    assertThat(integrator.closeLoop(pulse).predict(new double[1], 6000, 1000).finalState()[0])
        .isCloseTo(60, within(1e-4));
  }
}
