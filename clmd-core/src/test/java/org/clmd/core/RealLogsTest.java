package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.LINEAR;
import static org.clmd.core.Fixtures.PENDULUM;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.map;
import static org.clmd.core.Fixtures.record;
import static org.clmd.core.Fixtures.runs;
import static org.clmd.core.Fixtures.sines;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealLogsTest {
  private static Trajectories swing(long seed, double step, double quantum) {
    return map(
        Trajectories.of(
            record(
                PENDULUM,
                sines(new Random(seed), 1)
                    .plus(sines(new Random(~seed), 1))
                    .plus(Feedback.linear(new double[] {0, -0.7})),
                new double[] {1.5, 0},
                Prediction.grid(0, 20, step))),
        t -> t,
        x -> new double[] {quantum * Math.rint(x[0] / quantum)},
        u -> u);
  }

  @ParameterizedTest
  @CsvSource({"0.02, 1e-12", "0.001, 0.0015"})
  void positionsAloneIdentifyAPendulum(double step, double quantum) {
    AutoModel model =
        Clmd.fit(
            Clmd.secondOrder(
                Trajectories.of(swing(1, step, quantum).get(0), swing(2, step, quantum).get(0))));
    assertThat(model.signals().states()).containsExactly("x1", "x1_dot");
    double[] x = {0.5, 0.75};
    assertThat(model.drift(x)[0]).isEqualTo(0.75);
    assertClose(model.field(x, new double[] {0.5}), PENDULUM.field(x, new double[] {0.5}), 1e-2);
  }

  @Test
  void theWindowFollowsThePlantNotTheSampleCount() {
    double[] windows =
        DoubleStream.of(0.001, 0.01)
            .map(
                step ->
                    Double.parseDouble(
                        Clmd.fit(Clmd.secondOrder(swing(1, step, 1e-9)))
                            .summary()
                            .get("window")
                            .split(";", -1)[0]))
            .toArray();
    assertThat(windows[0] / windows[1]).isBetween(0.6, 1.6);
  }

  @Test
  void laterMeasurementsDoNotReachThePrediction() {
    Plant plant = Plant.of(Signals.of(2, 1).withSecondOrder(true), PENDULUM::field);
    Trajectory run = swing(3, 0.02, 1e-12).get(0);
    Trajectory spoiled =
        Trajectory.of(
            "",
            run.times(),
            Dense.tabulate(run.size(), 1, (k, i) -> run.state(k, 0) + (k < 20 ? 0 : 3)),
            Dense.tabulate(run.size(), 1, run::input));
    Validation honest = Validator.of(plant).skip(20).validate(Trajectories.of(run));
    Validation other = Validator.of(plant).skip(20).validate(Trajectories.of(spoiled));
    assertThat(other.runs().get(0).predicted(0))
        .isEqualTo(honest.runs().get(0).predicted(0))
        .hasSize(run.size() - 20);
    assertThat(honest.rmse().get("x1")).isLessThan(1e-3);
    assertThat(other.rmse().get("x1")).isCloseTo(3, within(1e-3));
  }

  @Test
  void aHorizonScoresPredictionsThatFarAhead() {
    Plant still = Plant.of(Signals.of(1, 0), (x, u, d) -> d[0] = 0);
    double[] times = Prediction.grid(0, 50, 1);
    Trajectories ramp = Trajectories.of(Trajectory.of(times, Dense.column(times).toArray()));
    assertThat(Validator.of(still).horizon(7).validate(ramp).rmse().get("x1"))
        .isCloseTo(7, within(1e-12));
  }

  @Test
  void divergenceIsNeverAScore() {
    Plant unstable = Plant.of(Signals.of(2, 1), (x, u, d) -> Arrays.setAll(d, i -> 20 * x[i]));
    Validation result = Validator.of(unstable).validate(runs(LINEAR, 3, 1));
    assertThat(result.failure().orElseThrow()).contains("trajectory 1", "diverged");
    assertThatThrownBy(result::rmse).isInstanceOf(NumericalException.class);
  }
}
