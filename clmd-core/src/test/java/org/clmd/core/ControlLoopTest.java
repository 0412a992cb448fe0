package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.KnownPlants.LAG;

import java.util.ArrayList;
import java.util.List;
import org.clmd.api.Signals;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlLoopTest {
  private static final KnownPlant INTEGRATOR =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]);
  private static final double[] ONE = {1};

  @Test
  void aLawWithAMemoryIsCalledOnceInEachPeriodInOrder() {
    List<Double> calls = new ArrayList<>();
    Controller counter =
        Controller.sampled(
            0.1,
            () ->
                (t, y) -> {
                  calls.add(t);
                  return new double[] {calls.size()};
                });
    Prediction path = INTEGRATOR.closeLoop(counter).predict(new double[1], 0.9, 0.15);
    assertThat(path.input(1)).containsExactly(2);
    assertThat(path.input(2)).containsExactly(4);
    assertThat(path.finalState()[0]).isCloseTo(4.5, within(1e-12));
    assertThat(calls).hasSize(10).isSorted();
  }

  @Test
  void continuousFeedbackWithDeadTimeMatchesTheMethodOfSteps() {
    // dx/dt = -x(t - 1) from a past of 1 is Σ (-1)^k (t - k + 1)^k / k!, over k up to t + 1.
    Prediction path =
        INTEGRATOR
            .withDelays(1)
            .closeLoop(Feedback.linear(new double[] {-1}))
            .predict(ONE, 12, 0.3);
    for (int i = 0; i < path.size(); i++) {
      double t = path.time(i);
      double exact = 0;
      double factorial = 1;
      for (int k = 0; k <= t + 1; factorial *= ++k) {
        exact += Math.pow(k - 1 - t, k) / factorial;
      }
      assertThat(path.state(i)[0]).isCloseTo(exact, within(1e-8));
      assertThat(path.input(i)[0]).isCloseTo(-exact, within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1.5, 4.2})
  void aSampledDelayedLoopMatchesItsDifferenceEquation(double delay) {
    double period = 0.5;
    Prediction path =
        LAG.withDelays(delay)
            .closeLoop(StateSpaceController.of(Feedback.linear(new double[] {-2}), period))
            .predict(ONE, 40, period);
    int whole = (int) (delay / period);
    double late = Math.exp(-(period - delay % period) / 20);
    double decay = Math.exp(-period / 20);
    double[] x = new double[path.size()];
    x[0] = 1;
    for (int k = 0; k + 1 < x.length; k++) {
      double newer = x[Math.max(0, k - whole)];
      double older = x[Math.max(0, k - whole - 1)];
      x[k + 1] = decay * x[k] - 4 * ((1 - late) * newer + (late - decay) * older);
      assertThat(path.state(k + 1)[0]).isCloseTo(x[k + 1], within(1e-9));
    }
  }

  @Test
  void feedThroughClosesAnAlgebraicLoop() {
    // y = x + 2u under u = -3y gives u = -3x / 7.
    Plant plant = INTEGRATOR.withOutputs(List.of("y"), (x, u, y) -> y[0] = x[0] + 2 * u[0]);
    Prediction path = plant.closeLoop(Feedback.linear(new double[] {-3})).predict(ONE, 7, 7);
    assertThat(path.finalState()[0]).isCloseTo(Math.exp(-3), within(1e-9));
    assertThat(path.reading(1)[0]).isCloseTo(Math.exp(-3) / 7, within(1e-9));
  }

  @Test
  void repeatedAndDisorderedBreakpointsDoNotEndARun() {
    ControlLaw law =
        new ControlLaw() {
          @Override
          public double[] input(double t, double[] x) {
            return new double[] {t < 1 ? 0 : 1};
          }

          @Override
          public double[] breakpoints() {
            return new double[] {2, 1, 1, 2};
          }
        };
    assertThat(INTEGRATOR.closeLoop(law).predict(ONE, 10, 1).finalState()[0])
        .isCloseTo(10, within(1e-12));
    assertThat(INTEGRATOR.withDelays(0.7).closeLoop(law).predict(ONE, 10, 1).finalState()[0])
        .isCloseTo(9.3, within(1e-12));
  }

  @Test
  void aKnownPlantDivergesByGrowingAndNotByBeingLarge() {
    Plant lag = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0] - x[0]);
    ControlLaw step = ControlLaw.openLoop(t -> new double[] {t < 3 ? 0 : 2e9});
    assertThat(lag.closeLoop(step).predict(new double[1], 40, 1).finalState()[0])
        .isCloseTo(2e9, within(10.0));
    assertThat(lag.closeLoop(Feedback.linear(new double[] {2})).predict(ONE, 40, 1).status())
        .isEqualTo(Prediction.Status.DIVERGED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3e-3, 3e-6, 3e7})
  void aLevitatedBallIsLinearisedTrulyInAnyUnit(double gap) {
    Plant ball =
        Plant.of(
            Signals.of(2, 1),
            (x, u, d) -> {
              d[0] = x[1];
              d[1] = 9.81 - 9.81 * Math.pow(gap * u[0] / x[0], 2);
            });
    var linear = ball.linearize(new double[] {gap, 0}, ONE);
    assertThat(linear.a()[1][0] * gap).isCloseTo(2 * 9.81, within(1e-5));
    assertThat(linear.b()[1][0]).isCloseTo(-2 * 9.81, within(1e-8));
  }

  @Test
  void tooManyPeriodsAreRefusedAtOnce() {
    assertThatThrownBy(
            () ->
                LAG.closeLoop(StateSpaceController.of(Feedback.linear(ONE), 1e-9))
                    .predict(ONE, 10, 1))
        .hasMessageContaining("a period of 1.0E-9 is too short");
  }
}
