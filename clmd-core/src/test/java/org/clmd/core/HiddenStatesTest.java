package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.Progress;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.Logs;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;

class HiddenStatesTest {
  private static double fit(Model model, Trajectories data) {
    return Validator.of(model).skip(30).validate(data).fitPercent().get("x1");
  }

  private static List<Complex> poles(Model model) {
    Linearization linear = model.linearize(new double[model.signals().stateCount()], new double[1]);
    return Logs.BACKEND.eigen(Matrix.of(linear.a()), Execution.serial()).values();
  }

  @Test
  void orderPolesGainAndDeadTimeOfALinearPlantAreRecovered() {
    AutoModel model =
        Clmd.auto()
            .hiddenStates()
            .fit(
                Logs.seen(
                    Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 12), 1200, 73), 1, 0.005, 2));
    assertThat(model.outputs()).containsExactly("x1");
    assertThat(poles(model))
        .hasSize(2)
        .allMatch(
            pole -> Math.hypot(pole.re() + 0.25, Math.abs(pole.im()) - Math.sqrt(1.9375)) < 0.005);
    assertThat(model.delays()[0]).isCloseTo(0.73, within(0.02));
    Prediction step =
        model.closeLoop(ControlLaw.openLoop(t -> new double[] {1})).predict(new double[2], 60, 60);
    assertThat(model.output(step.finalState(), new double[] {1})[0]).isCloseTo(0.5, within(0.005));
    assertThat(Math.sqrt(model.noise().orElseThrow().sensors()[0][0]))
        .isCloseTo(0.005, withinPercentage(15));
    assertThatThrownBy(
            () ->
                model.update(
                    Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 12), 50, 0), 1, 0, 0)))
        .hasMessageContaining("--measured");
  }

  @Test
  void anIntegratingPlantIsFoundInClosedLoopFromIrregularSamples() {
    Logs.Input target = Logs.steps(3, 40);
    Plant.Equations motor =
        (x, u, d) -> {
          d[0] = x[1];
          d[1] = u[0] - 2 * x[1];
        };
    Trajectory run =
        Logs.seen(
                Logs.record(motor, 2, (k, x) -> 3 * (target.at(k, x) - x[0]), 1200, 0), 1, 0.005, 4)
            .get(0);
    Random random = new Random(5);
    AutoModel model =
        Clmd.auto()
            .hiddenStates()
            .rank(0)
            .fit(Trajectories.of(run.withMeasured(0, k -> random.nextDouble() < 0.8)).withHold());
    assertThat(poles(model).stream().mapToDouble(Complex::re).sorted().toArray())
        .containsExactly(new double[] {-2, 0}, within(0.05));
  }

  @Test
  void aHardeningSpringIsLearnedFromItsPositionAlone() {
    Plant.Equations spring =
        (x, u, d) -> {
          d[0] = x[1];
          d[1] = -x[0] - 2 * x[0] * x[0] * x[0] - 0.6 * x[1] + u[0];
        };
    Trajectories log = Logs.seen(Logs.record(spring, 2, Logs.steps(6, 15), 1200, 0), 1, 0.003, 7);
    Trajectories test = Logs.seen(Logs.record(spring, 2, Logs.steps(8, 15), 600, 0), 1, 0, 0);
    AutoEstimator estimator = Clmd.auto().hiddenStates(2).delays(0).inputCurves(false);
    assertThat(fit(estimator.fit(log), test)).isGreaterThan(98);
    assertThat(fit(estimator.rank(0).fit(log), test)).isLessThan(85);
  }

  @Test
  void theFitIsTheSameOnAnyNumberOfThreadsAndCanBeCancelled() {
    Trajectories log =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(9, 12), 2500, 0), 1, 0.01, 10);
    AutoEstimator estimator = Clmd.auto().hiddenStates(2).rank(0).delays(0).inputCurves(false);
    assertThat(poles(estimator.threads(1).fit(log)))
        .isEqualTo(poles(estimator.threads(3).fit(log)));
    Progress cancel =
        (stage, fraction) -> {
          throw new CancellationException(stage);
        };
    assertThatThrownBy(() -> estimator.progress(cancel).fit(log))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void whatIsBeyondTheLimitsIsRefused() {
    Trajectory run = Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 12), 100, 0);
    assertThatThrownBy(() -> Clmd.auto().hiddenStates(41)).hasMessageContaining("from 1 to 40");
    assertThatThrownBy(() -> Clmd.auto().hiddenStates(20).fit(Logs.seen(run, 1, 0, 0)))
        .hasMessageContaining("at most 8, not 20");
    assertThatThrownBy(
            () ->
                Clmd.auto()
                    .hiddenStates()
                    .fit(Trajectories.of(run.withStates(Matrix.zeros(100, 9)))))
        .hasMessageContaining("at most 8 of each");
    assertThatThrownBy(() -> Clmd.auto().hiddenStates().fit(Trajectories.of(run.slice(0, 20))))
        .hasMessageContaining("at least 30");
    assertThatThrownBy(
            () ->
                Clmd.auto()
                    .hiddenStates()
                    .fit(Trajectories.of(run.withStates(Matrix.zeros(100, 1)))))
        .hasMessageContaining("no measured output changes");
  }
}
