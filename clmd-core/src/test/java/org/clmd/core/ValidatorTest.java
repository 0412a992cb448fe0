package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.KnownPlants.FLEXIBLE;
import static org.clmd.core.KnownPlants.LAG;
import static org.clmd.core.KnownPlants.log;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.NoiseModel;
import org.clmd.core.model.Plant;
import org.junit.jupiter.api.Test;

class ValidatorTest {
  private static final double[] SWINGING = {0.5, -1, 0.4, 1};

  private static Trajectories change(Trajectories data, UnaryOperator<Trajectory> how) {
    return Trajectories.of(data.signals(), data.list().stream().map(how).toList());
  }

  private static double rmse(Validator validator, Trajectories data) {
    return validator.validate(data).rmse().values().iterator().next();
  }

  /** The lag's exact answer to a unit step at t = 10 that acts 4.5 late. */
  private static Trajectories delayedStep() {
    return Trajectories.of(
            Trajectory.of(
                Dense.tabulate(60, k -> k),
                Dense.tabulate(60, 1, (k, i) -> -2 * Math.expm1(-Math.max(0, k - 14.5) / 20))
                    .toArray(),
                Dense.tabulate(60, 1, (k, j) -> k < 10 ? 0 : 1).toArray()))
        .withHold();
  }

  @Test
  void deadTimeIsHonouredAndAHorizonKnowsTheInputsHistory() {
    Validator delayed = Validator.of(LAG.withDelays(4.5));
    assertThat(rmse(delayed, delayedStep())).isLessThan(1e-7);
    assertThat(rmse(delayed.horizon(3), delayedStep())).isLessThan(1e-7);
    assertThat(rmse(Validator.of(LAG), delayedStep())).isGreaterThan(0.1);
  }

  @Test
  void samplesUnderAnUnrecordedInputDoNotSetTheStart() {
    Trajectories late = change(delayedStep(), run -> run.slice(11, 60));
    assertThat(rmse(Validator.of(LAG.withDelays(4.5)).skip(10), late)).isLessThan(1e-6);
  }

  @Test
  void hiddenStatesAreEstimatedFromTheSkippedSamples() {
    Plant plant = FLEXIBLE.withDelays(0.05);
    Trajectories data = log(plant, SWINGING, 400, 0.02, 0);
    Validation free = Validator.of(plant).validate(data);
    assertThat(free.states()).containsExactly("link");
    assertThat(free.fitPercent().get("link")).isGreaterThan(99.9);
    assertThat(rmse(Validator.of(plant).horizon(25), data)).isLessThan(1e-4);
  }

  @Test
  void fewerSamplesThanStatesLeaveTheRestWhereTheDataAre() {
    int n = 24;
    Plant modes =
        KnownPlant.of(
                Signals.of(n, 1),
                (x, u, d) -> {
                  for (int i = 0; i < n; i += 2) {
                    d[i] = (i + 2) * x[i + 1];
                    d[i + 1] = (i + 2) * (u[0] - x[i]) - 2 * x[i + 1];
                  }
                })
            .withRange(Dense.tabulate(n, i -> -3), Dense.tabulate(n, i -> 3))
            .withNoise(new NoiseModel(new double[n][n], new double[][] {{1e-4}}))
            .withOutputs(
                List.of("y"),
                (x, u, y) ->
                    y[0] = 0.3 * u[0] + IntStream.range(0, n / 2).mapToDouble(i -> x[2 * i]).sum());
    Trajectories data = log(modes, Dense.tabulate(n, Math::sin), 600, 0.05, 0.01);
    assertThat(Validator.of(modes).skip(5).validate(data).fitPercent().get("y")).isGreaterThan(90);
    // Modes 2 rad/s apart are told apart in π seconds, which leaves the noise alone.
    assertThat(rmse(Validator.of(modes).skip(70), data)).isCloseTo(0.01, within(0.002));
  }

  @Test
  void anAngleIsScoredModuloATurnOnlyIfItsRecordWraps() {
    Plant wheel = KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]).withPeriods(360);
    Trajectory turning =
        Trajectory.of(
            Dense.tabulate(50, k -> k),
            Dense.tabulate(50, 1, (k, i) -> 30 * k % 360).toArray(),
            Dense.tabulate(50, 1, (k, j) -> 30).toArray());
    assertThat(rmse(Validator.of(wheel).skip(20), Trajectories.of(turning))).isLessThan(1e-6);
    Trajectory stuck = turning.withStates(Dense.tabulate(50, 1, (k, i) -> 0));
    assertThat(rmse(Validator.of(wheel), Trajectories.of(stuck))).isGreaterThan(800);
  }

  @Test
  void cellsThatWereNotMeasuredAreNeitherScoredNorStartedFrom() {
    Trajectories sparse =
        change(
            delayedStep(),
            run ->
                run.withStates(Dense.tabulate(60, 1, (k, i) -> run.state(k, 0) + k % 5))
                    .withMeasured(0, k -> k % 5 == 0));
    Validator validator = Validator.of(LAG.withDelays(4.5));
    assertThat(rmse(validator, sparse)).isLessThan(1e-7);
    assertThat(rmse(validator.skip(12), sparse)).isLessThan(1e-6);
    assertThat(rmse(validator.horizon(5), sparse)).isLessThan(1e-7);
    assertThatThrownBy(() -> validator.horizon(3).validate(sparse))
        .hasMessageContaining("no measured sample");
  }

  @Test
  void swappedNamesAreRefusedAndOtherNamesAreNot() {
    List<Trajectory> runs = Fixtures.runs(Fixtures.LINEAR, 2, 1).list();
    Validator validator = Validator.of(Fixtures.LINEAR);
    assertThatThrownBy(
            () ->
                validator.validate(
                    Trajectories.of(Signals.of(List.of("x2", "x1"), List.of("u1")), runs)))
        .hasMessageContaining("same order");
    assertThat(rmse(validator, Trajectories.of(Signals.of(List.of("a", "b"), List.of("c")), runs)))
        .isLessThan(1e-5);
  }

  @Test
  void aKnownPlantMayTravelFarAndStaysOnOneThread() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Plant plant =
        Plant.of(
            Signals.of(1, 1),
            (x, u, d) -> {
              threads.add(Thread.currentThread());
              d[0] = u[0] - x[0];
            });
    Trajectory run =
        Fixtures.record(
            plant,
            ControlLaw.openLoop(t -> new double[] {150}),
            new double[1],
            Dense.tabulate(500, k -> 0.1 * k));
    assertThat(rmse(Validator.of(plant).threads(1), Trajectories.of(run, run, run, run)))
        .isLessThan(1e-4);
    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @Test
  void theEstimatorsVarianceSettlesAtItsClosedForm() {
    // A random walk of density q read every T with variance r has P² + q T P = q T r.
    Plant walk =
        KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0])
            .withNoise(new NoiseModel(new double[][] {{2}}, new double[][] {{3}}));
    StateEstimator estimator = StateEstimator.of(walk);
    for (int k = 0; k < 60; k++) {
      estimator.apply(new double[] {1}, 0.5);
      estimator.observe(k % 9 == 0 && k < 20 ? Double.NaN : 7 + 0.5 * k);
    }
    assertThat(estimator.covariance()[0][0]).isCloseTo((Math.sqrt(13) - 1) / 2, within(1e-9));
    assertThat(estimator.state()[0]).isCloseTo(36.5, within(1e-9));
  }

  @Test
  void theEstimatorFindsHiddenStatesLiveAndAtTheEndOfALog() {
    Plant plant = FLEXIBLE.withDelays(0.07);
    Trajectories data = log(plant, SWINGING, 200, 0.02, 0);
    Trajectory run = data.get(0);
    double[] truth =
        plant.closeLoop(ControlLaw.recorded(run, true)).predict(SWINGING, run.times()).finalState();
    assertThat(StateEstimator.after(plant, data).state()).containsExactly(truth, within(1e-4));
    StateEstimator live = StateEstimator.after(plant, change(data, all -> all.slice(0, 100)));
    StateEstimator fresh = StateEstimator.of(plant);
    for (int k = 0; k < 199; k++) {
      for (StateEstimator estimator : k < 99 ? List.of(fresh) : List.of(fresh, live)) {
        estimator.apply(run.input(k), 0.02);
        estimator.observe(run.state(k + 1));
      }
    }
    assertThat(live.state()).containsExactly(truth, within(1e-4));
    assertThat(fresh.state()).containsExactly(truth, within(1e-3));
  }
}
