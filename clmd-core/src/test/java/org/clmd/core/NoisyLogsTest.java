package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.Logs;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Plant;
import org.junit.jupiter.api.Test;

class NoisyLogsTest {
  private static final Plant.Equations PENDULUM =
      (x, u, d) -> {
        d[0] = x[1];
        d[1] = -Math.sin(x[0]) - 0.5 * x[1] + u[0];
      };

  private static Trajectories changed(Trajectories data, Dense.Entries states) {
    Trajectory run = data.get(0);
    return Trajectories.of(run.withStates(Dense.tabulate(run.size(), run.stateCount(), states)))
        .withHold();
  }

  @Test
  void roundingALogBarelyMovesItsScore() {
    Plant.Equations tank = (x, u, d) -> d[0] = u[0] - Math.sinh(x[0]);
    Trajectories log = Logs.seen(Logs.record(tank, 1, Logs.steps(1, 20), 1500, 0), 1, 0.01, 2);
    Trajectories test = Logs.seen(Logs.record(tank, 1, Logs.steps(3, 20), 600, 0), 1, 0, 0);
    double[] errors =
        IntStream.of(5, 11)
            .mapToObj(
                digits ->
                    changed(
                        log,
                        (k, i) ->
                            new BigDecimal(log.get(0).state(k, i))
                                .round(new MathContext(digits))
                                .doubleValue()))
            .mapToDouble(rounded -> Validator.of(Clmd.fit(rounded)).validate(test).rmse().get("x1"))
            .toArray();
    assertThat(errors[0]).isLessThan(3e-3).isCloseTo(errors[1], withinPercentage(10));
  }

  @Test
  void aNamedAngleInDegreesMakesTheModelExactlyPeriodic() {
    Trajectories radians =
        Logs.seen(Logs.record(PENDULUM, 2, Logs.steps(4, 30), 1500, 0), 2, 0.002, 5);
    AutoModel model =
        Clmd.auto()
            .angles("x1")
            .fit(changed(radians, (k, i) -> Math.toDegrees(radians.get(0).state(k, i))));
    assertThat(model.periods()).containsExactly(360, 0);
    double[] rate = model.drift(new double[] {30, 10});
    assertThat(rate).containsExactly(new double[] {10, -Math.toDegrees(0.5) - 5}, within(0.2));
    assertThat(model.drift(new double[] {30 + 3600 * 20, 10})).containsExactly(rate, within(1e-9));
  }

  @Test
  void aWrappedPositionNeedsNoOption() {
    Trajectories turning =
        Logs.seen(Logs.record(PENDULUM, 2, Logs.steps(4, 30), 1500, 0), 1, 1e-4, 6);
    AutoModel model =
        Clmd.fit(
            Clmd.secondOrder(
                changed(
                    turning,
                    (k, i) -> Math.IEEEremainder(turning.get(0).state(k, i), 2 * Math.PI))));
    assertThat(model.periods()).containsExactly(2 * Math.PI, 0);
    assertThat(model.field(new double[] {2, 1}, new double[] {0.5})[1])
        .isCloseTo(-Math.sin(2), within(0.02));
  }

  @Test
  void aFractionalDeadTimeIsEstimatedAndAnUpdateEqualsTheBatchFit() {
    Trajectories first =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(7, 12), 1000, 24), 2, 0.005, 8);
    Trajectories second =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(9, 12), 1000, 24), 2, 0.005, 10);
    AutoModel model = Clmd.auto().estimateDelays().fit(first);
    assertThat(model.delays()[0]).isCloseTo(0.24, within(0.005));
    double[] x = {0.4, -0.9};
    double[] batch =
        Clmd.auto()
            .basisOf(model)
            .fit(Trajectories.of(first.get(0), second.get(0)).withHold())
            .drift(x);
    assertThat(model.update(second).drift(x))
        .containsExactly(batch, within(1e-9))
        .isNotEqualTo(model.drift(x));
  }

  @Test
  void aFrozenPositionIsSetAsideThoughItIsSmoothed() {
    Trajectories sound =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(13, 15), 1000, 0), 1, 1e-3, 14);
    AutoModel model =
        Clmd.fit(
            Clmd.secondOrder(
                changed(sound, (k, i) -> sound.get(0).state(k > 400 && k < 460 ? 400 : k, i))));
    assertThat(model.warnings()).singleElement().asString().contains("x1 is stuck");
  }

  @Test
  void aModeFasterThanTheSamplingDrawsNoWarningAtAStep() {
    Plant.Equations motor =
        (x, u, d) -> {
          d[0] = 100 * (u[0] - x[0] - 0.3 * x[1]);
          d[1] = x[0] - 0.3 * x[1];
        };
    Logs.Input gentle = (k, x) -> 2 * Math.sin(0.2 * Math.floor(k / 15.0));
    AutoModel model = Clmd.fit(Logs.seen(Logs.record(motor, 2, gentle, 1500, 0), 2, 5e-3, 15));
    Trajectories test = Logs.seen(Logs.record(motor, 2, Logs.steps(16, 25), 500, 0), 2, 0, 0);
    Validation validation = Validator.of(model).validate(test);
    assertThat(validation.fitPercent().values()).allMatch(fit -> fit > 95);
    assertThat(validation.warning()).isEmpty();
  }

  @Test
  void aStartOffTheLineOfTheDataAndAnInputBeyondItsRangeAreNotCovered() {
    Plant.Equations twins = (x, u, d) -> Arrays.setAll(d, i -> u[0] - x[i]);
    Coverage coverage =
        Clmd.fit(Logs.seen(Logs.record(twins, 2, Logs.steps(11, 15), 1000, 0), 2, 1e-3, 12))
            .coverage();
    assertThat(coverage.contains(new double[] {0.5, 0.5}, new double[] {1})).isTrue();
    assertThat(coverage.contains(new double[] {0.6, 0.4}, new double[] {1})).isFalse();
    assertThat(coverage.contains(new double[] {0.5, 0.5}, new double[] {5})).isFalse();
  }
}
