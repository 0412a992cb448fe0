package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.control.Mpc;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MPC on known plants, against closed forms and an optimiser that shares nothing with it. */
class MpcTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final KnownPlant LAG = plant(1, 1, (x, u, rate) -> rate[0] = -x[0] + u[0]);
  private static final KnownPlant SPRING = spring(0);

  private static KnownPlant plant(int n, int m, Plant.Equations equations) {
    return KnownPlant.of(Signals.of(n, m), equations);
  }

  private static KnownPlant spring(double load) {
    return plant(
        2,
        1,
        (x, u, rate) -> {
          rate[0] = x[1];
          rate[1] = -x[0] - 0.5 * x[0] * x[0] * x[0] - 0.4 * x[1] + u[0] + load;
        });
  }

  private static double[] v(double... values) {
    return values;
  }

  /** Runs a design on a plant, and requires every step to have been solved. */
  private static Prediction run(Plant plant, Mpc.Builder choices, double[] x0, double until) {
    Mpc mpc = choices.onStep(step -> assertThat(step.warning()).isEmpty()).design();
    Prediction path = plant.closeLoop(mpc).predict(x0, until, mpc.period());
    assertThat(path.reason()).isEmpty();
    return path;
  }

  private static double[] end(Prediction path) {
    return path.reading(path.size() - 1);
  }

  private static double peak(Prediction path, int i) {
    return IntStream.range(0, path.size())
        .mapToDouble(k -> Math.abs(path.state(k)[i]))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"-1, 1", "2, 1", "2, 300", "-2000, 5"})
  void withNoBoundsItIsTheSampledLqrAtAnyHorizon(double pole, int horizon) {
    double a = Math.exp(0.1 * pole);
    double b = (a - 1) / pole;
    double linear = 0.01 * (1 - a * a) - 3 * b * b;
    double p = (-linear + Math.sqrt(linear * linear + 4 * b * b * 0.03)) / (2 * b * b);
    double gain = a * b * p / (0.01 + b * b * p);
    Mpc mpc =
        Mpc.of(plant(1, 1, (x, u, rate) -> rate[0] = pole * x[0] + u[0]), v(0.5), 0.1, horizon)
            .readingWeights(3)
            .inputWeights(0.01)
            .design();
    assertThat(mpc.start().step(1.5).input()[0] + 0.5 * pole)
        .isCloseTo(-gain, within(1e-4 * (1 + gain)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void boundedInputsCostWhatADirectSearchFinds(int seed) {
    Random random = new Random(seed);
    double[] c = random.doubles(4, -1, 1).toArray();
    Plant plant =
        plant(
            2,
            2,
            (x, u, rate) -> {
              rate[0] = -2 * x[0] + c[0] * Math.sin(x[1]) + 2 * u[0] + c[1] * u[1];
              rate[1] = -2 * x[1] + c[2] * x[0] * x[1] / 4 + c[3] * u[0] + 2 * u[1];
            });
    double[] x0 = v(3, -2);
    int steps = 8;
    double[] times = Prediction.grid(0, 0.4 * steps, 0.4);
    ToDoubleFunction<Prediction> cost =
        path ->
            IntStream.range(0, steps)
                .mapToDouble(
                    k ->
                        Dense.dot(path.state(k + 1), path.state(k + 1))
                            + 0.05 * Dense.dot(path.input(k), path.input(k)))
                .sum();
    ObjectiveFunction openLoop =
        new ObjectiveFunction(
            u -> {
              double[][] held =
                  Dense.tabulate(steps + 1, 2, (k, j) -> k < steps ? u[2 * k + j] : 0).toArray();
              return cost.applyAsDouble(
                  plant.closeLoop(ControlLaw.recorded(times, held, true)).predict(x0, times));
            });
    double best =
        new BOBYQAOptimizer(4 * steps + 1, 0.2, 1e-4)
            .optimize(
                openLoop,
                GoalType.MINIMIZE,
                new MaxEval(5000),
                new InitialGuess(new double[2 * steps]),
                new SimpleBounds(
                    Dense.tabulate(2 * steps, k -> -0.4), Dense.tabulate(2 * steps, k -> 0.3)))
            .getValue();
    Prediction path =
        run(
            plant,
            Mpc.of(plant, v(0, 0), 0.4, steps)
                .inputWeights(0.05, 0.05)
                .inputBounds(v(-0.4, -0.4), v(0.3, 0.3)),
            x0,
            times[steps]);
    assertThat(path.input(0)).containsExactly(v(-0.4, 0.3), within(1e-12));
    assertThat(cost.applyAsDouble(path)).isCloseTo(best, withinPercentage(0.01));
  }

  @Test
  void aSoftBoundHoldsWhereItCanAndYieldsWhereItCannot() {
    Mpc.Builder free =
        Mpc.of(SPRING, v(1, 0), 0.1, 30)
            .readingWeights(10, 0.1)
            .inputWeights(0.1)
            .inputBounds(v(-4), v(4));
    Mpc.Builder slow = free.readingBounds(v(-NONE, -0.3), v(NONE, 0.3));
    assertThat(peak(run(SPRING, free, v(-1, 0), 12), 1)).isGreaterThan(1);
    Prediction bounded = run(SPRING, slow, v(-1, 0), 12);
    assertThat(peak(bounded, 1)).isBetween(0.3, 0.303);
    assertThat(end(bounded)).containsExactly(v(1, 0), within(1e-5));
    assertThat(end(run(SPRING, slow, v(-1, 2), 12))).containsExactly(v(1, 0), within(1e-5));
  }

  static Stream<UnaryOperator<KnownPlant>> kinds() {
    UnaryOperator<KnownPlant> hidden = p -> p.withOutputs(List.of("y"), (x, u, y) -> y[0] = x[0]);
    return Stream.of(
        p -> p,
        p -> p.withDelays(0.73),
        hidden,
        p -> hidden.apply(p).withDelays(0.25).withRange(v(-2, -2), v(2, 2)),
        p -> p.withOutputs(List.of("y"), (x, u, y) -> y[0] = x[0] + 0.1 * x[0] * x[0] + 0.2 * u[0]),
        p -> p.withOutputs(List.of("y", "v"), (x, u, y) -> System.arraycopy(x, 0, y, 0, 2)));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aConstantLoadLeavesNoOffset(UnaryOperator<KnownPlant> kind) {
    Plant model = kind.apply(SPRING);
    Plant truth = kind.apply(spring(0.4));
    Mpc.Builder choices = Mpc.of(model, Arrays.copyOf(v(0.8), model.readings().size()), 0.1, 20);
    assertThat(end(run(truth, choices, v(0, 0), 40))[0]).isCloseTo(0.8, within(1e-5));
    assertThat(end(run(truth, choices.disturbanceTime(NONE), v(0, 0), 20))[0]).isGreaterThan(0.85);
  }

  @Test
  void deadTimeOnlyPostponesTheResponse() {
    Plant late = SPRING.withDelays(0.35);
    Prediction prompt = run(SPRING, Mpc.of(SPRING, v(1, 0), 0.1, 20), v(0, 0), 3);
    Prediction delayed =
        late.closeLoop(Mpc.of(late, v(1, 0), 0.1, 20).design()).predict(v(0, 0), 3.5, 0.05);
    // The first period only holds the plant still.
    for (int k = 0; k < prompt.size(); k++) {
      assertThat(delayed.state(2 * k + 9)).containsExactly(prompt.state(k), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 0.53, 0.27})
  void eachInputHasItsOwnDeadTime(double delay) {
    Plant plant =
        plant(2, 2, (x, u, rate) -> Arrays.setAll(rate, i -> u[i])).withDelays(0.2, delay);
    Prediction both =
        run(plant, Mpc.of(plant, v(1, 1), 0.1, 10).inputWeights(0.2, 0.2), v(0, 0), 8);
    assertThat(end(both)).containsExactly(v(1, 1), within(1e-5));
    // The integrators are alike, so their commands are too, but for where the samples fall.
    for (int k = 0; k < both.size(); k++) {
      assertThat(both.input(k)[1]).isCloseTo(both.input(k)[0], within(delay == 0.5 ? 1e-4 : 0.1));
    }
  }

  @Test
  void itWorksThroughInputCurves() {
    DoubleUnaryOperator deadZone = u -> u - Math.max(-0.3, Math.min(0.3, u));
    for (DoubleUnaryOperator curve :
        List.<DoubleUnaryOperator>of(deadZone, u -> u * u, Math::tanh)) {
      Plant model = plant(1, 1, (x, u, rate) -> rate[0] = -x[0] + curve.applyAsDouble(u[0]));
      Plant truth = plant(1, 1, (x, u, rate) -> rate[0] = -x[0] + curve.applyAsDouble(u[0]) - 0.2);
      assertThat(end(run(truth, Mpc.of(model, v(0.5), 0.1, 20), v(0), 20))[0])
          .isCloseTo(0.5, within(1e-5));
    }
    Plant idle = plant(1, 1, (x, u, rate) -> rate[0] = -x[0] + deadZone.applyAsDouble(u[0]));
    Plant pushed =
        plant(1, 1, (x, u, rate) -> rate[0] = -x[0] + deadZone.applyAsDouble(u[0]) + 0.2);
    assertThat(end(run(pushed, Mpc.of(idle, v(0), 0.1, 20), v(0), 20))[0])
        .isCloseTo(0, within(1e-5));
  }

  @Test
  void anAngleTakesTheShortWayWhetherWrappedOrNot() {
    Plant wheel =
        plant(1, 1, (x, u, rate) -> rate[0] = u[0]).withPeriods(360).withRange(v(-180), v(180));
    Mpc mpc = Mpc.of(wheel, v(170), 0.1, 20).design();
    Controller wrapped =
        Controller.sampled(
            0.1,
            () -> {
              Mpc.Run run = mpc.start();
              return (t, x) -> run.step(Math.IEEEremainder(x[0], 360)).input();
            });
    double[] plain = wheel.closeLoop(mpc).predict(v(-170), 3, 3).finalState();
    assertThat(plain[0]).isCloseTo(-190 + 20 * Math.exp(-3), within(0.01));
    assertThat(wheel.closeLoop(wrapped).predict(v(-170), 3, 3).finalState())
        .containsExactly(plain, within(1e-6));
  }

  @Test
  void aPlantWithNoLinearStabiliserIsStillSteered() {
    Plant vehicle =
        plant(
            3,
            2,
            (x, u, rate) -> {
              rate[0] = u[0] * Math.cos(x[2]);
              rate[1] = u[0] * Math.sin(x[2]);
              rate[2] = u[1];
            });
    Mpc mpc = Mpc.of(vehicle, v(0, 0, 0), 0.2, 25).inputBounds(v(-1, -1), v(1, 1)).design();
    assertThat(vehicle.closeLoop(mpc).predict(v(0, 1, 0), 20, 20).finalState())
        .containsExactly(v(0, 0, 0), within(0.05));
  }

  @Test
  void aStepThatFailsSaysSoAndTheNextRecovers() {
    Plant runaway = plant(1, 1, (x, u, rate) -> rate[0] = x[0] * x[0] * x[0] + u[0]);
    Mpc.Run run = Mpc.of(runaway, v(0), 0.1, 20).inputBounds(v(-1), v(1)).design().start();
    for (double lost : v(5, 1e300)) {
      Mpc.Step step = run.step(lost);
      assertThat(step.status()).isEqualTo(Mpc.Status.FAILED);
      assertThat(step.warning()).isPresent();
      assertThat(step.input()).containsExactly(-1);
    }
    assertThat(run.step(0.5).status()).isEqualTo(Mpc.Status.SOLVED);
  }

  @Test
  void aStepWithNoTimeStillControlsWithinTheBounds() {
    List<Mpc.Step> steps = new ArrayList<>();
    Mpc mpc =
        Mpc.of(SPRING, v(0.5, 0), 0.1, 20)
            .inputBounds(v(-1), v(1))
            .timeLimit(Duration.ofNanos(1))
            .onStep(steps::add)
            .design();
    assertThat(SPRING.closeLoop(mpc).predict(v(-2, 0), 30, 30).finalState())
        .containsExactly(v(0.5, 0), within(1e-4));
    assertThat(steps)
        .hasSizeGreaterThan(299)
        .allMatch(
            step -> step.status() == Mpc.Status.OUT_OF_TIME && Math.abs(step.input()[0]) <= 1);
  }

  @Test
  void aWarmStepNeedsFewEvaluations() {
    int[] count = {0};
    Plant counted =
        plant(
                2,
                1,
                (x, u, rate) -> {
                  count[0]++;
                  SPRING.field(x, u, rate);
                })
            .withRange(v(-2, -2), v(2, 2));
    List<Integer> counts = new ArrayList<>();
    Mpc mpc =
        Mpc.of(counted, v(1, 0), 0.05, 40)
            .inputBounds(v(-2), v(2))
            .onStep(
                step -> {
                  counts.add(count[0]);
                  count[0] = 0;
                })
            .design();
    spring(0.1).closeLoop(mpc).predict(v(-1, 0), 4, 4);
    Collections.sort(counts);
    assertThat(counts.get(counts.size() / 2)).isBetween(40, 1000);
  }

  @Test
  void aBadMeasurementLeavesTheRunAsItWas() {
    Mpc mpc = Mpc.of(LAG, v(1), 0.1, 10).design();
    Mpc.Run spoiled = mpc.start();
    Mpc.Run clean = mpc.start();
    for (double x : v(0, 0.2, 0.3)) {
      assertThatThrownBy(() -> spoiled.step(Double.NaN)).isInstanceOf(InvalidInputException.class);
      assertThatThrownBy(() -> spoiled.step(1, 2)).hasMessageContaining("[x1]");
      assertThat(spoiled.step(x).input()).isEqualTo(clean.step(x).input());
    }
  }

  @Test
  void badChoicesAreRefusedAndHopelessOnesNamed() {
    Mpc.Builder choices = Mpc.of(LAG, v(1), 0.1, 10);
    assertThatThrownBy(() -> Mpc.of(LAG, v(1), 0.1, 0)).hasMessageContaining("horizon");
    assertThatThrownBy(() -> Mpc.of(LAG, v(1), 0.1, Integer.MAX_VALUE))
        .hasMessageContaining("10000");
    assertThatThrownBy(() -> Mpc.of(LAG, v(1), 1e6, 10).design())
        .hasMessageContaining("time constant");
    assertThatThrownBy(() -> Mpc.of(LAG.withDelays(1e9), v(1), 0.1, 10).design())
        .hasMessageContaining("dead time");
    assertThatThrownBy(() -> choices.inputBounds(v(1), v(-1))).hasMessageContaining("u1");
    assertThatThrownBy(() -> choices.readingBounds(v(Double.NaN), v(1))).hasMessageContaining("x1");
    assertThatThrownBy(() -> choices.readingWeights(0)).isInstanceOf(InvalidInputException.class);
    Mpc.Builder weak = choices.inputBounds(v(0), v(0.5));
    assertThat(choices.design().warnings()).isEmpty();
    assertThat(weak.design().warnings())
        .singleElement()
        .asString()
        .contains("u1", "will not be reached");
    assertThat(end(run(LAG, weak, v(0), 20))[0]).isCloseTo(0.5, within(1e-6));
  }
}
