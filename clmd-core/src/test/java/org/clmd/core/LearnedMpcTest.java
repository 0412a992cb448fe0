package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Mpc;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MPC designed on a learned model and run on the true plant, beside MPC on the true equations. */
class LearnedMpcTest {
  /** Seborg's exothermic reactor: concentration in mol/L, temperature and coolant in K, minutes. */
  private static final Plant REACTOR =
      Plant.of(
          Signals.of(2, 1),
          (x, u, rate) -> {
            double reaction = 7.2e10 * Math.exp(-8750 / x[1]) * x[0];
            rate[0] = 1 - x[0] - reaction;
            rate[1] = 350 - x[1] + 5e4 / 239 * reaction + 5e4 / 23900 * (u[0] - x[1]);
          });

  /** Its unstable rest, under a coolant at 300 K. */
  private static final double[] UNSTABLE = {0.499918, 350.0055};

  private static final double[] UPRIGHT = {Math.PI, 0};

  private static final Model PENDULUM = pendulum();

  /** Fits the tutorial's log as the tutorial does. */
  private static Model pendulum() {
    try (Stream<String> lines = Files.lines(Path.of("../data/pendulum.csv"))) {
      Matrix rows =
          Matrix.of(
              lines
                  .skip(1)
                  .limit(5000)
                  .map(
                      line ->
                          Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
                  .toArray(double[][]::new));
      Trajectory run =
          Trajectory.of(
              "log",
              Dense.columns(rows, 0, 1).data(),
              Dense.columns(rows, 1, 2),
              Dense.columns(rows, 2, 3));
      return Clmd.fit(Clmd.secondOrder(Trajectories.of(run).withHold()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fits an hour under proportional control and steps of the set point, with 0.5% sensor noise. */
  private static Model reactor() {
    Random random = new Random(1);
    double[] times = Prediction.grid(0, 60, 0.02);
    List<double[]> seen = new ArrayList<>();
    List<double[]> inputs = new ArrayList<>();
    double[] step = {0, 0};
    ControlLaw logged =
        (t, x) -> {
          if (t >= step[0]) {
            step[0] = t + random.nextDouble(0.2, 1.5);
            step[1] = random.nextDouble(270, 330);
          }
          double[] y = {x[0] + 2e-4 * random.nextGaussian(), x[1] + 0.013 * random.nextGaussian()};
          double[] u = {step[1] - 8 * (y[1] - UNSTABLE[1])};
          seen.add(y);
          inputs.add(u);
          return u;
        };
    REACTOR.closeLoop(Controller.sampled(0.02, () -> logged)).predict(UNSTABLE, times);
    return Clmd.fit(
        Trajectories.of(
                Trajectory.of(
                    times, seen.toArray(double[][]::new), inputs.toArray(double[][]::new)))
            .withHold());
  }

  /** The true pendulum, whose angle repeats if the model's does, so that both have one cost. */
  private static final Plant TRUTH =
      KnownPlant.of(Signals.of(2, 1), Fixtures.PENDULUM::field).withPeriods(PENDULUM.periods());

  private static Mpc.Builder swing(Plant plant, double torque) {
    return Mpc.of(plant, UPRIGHT, 0.05, 40)
        .readingWeights(10, 1)
        .inputBounds(new double[] {-torque}, new double[] {torque});
  }

  /**
   * Returns ∫ Σ q (x − target)² + r (u − holding)² dt, and requires the run to end at the target.
   */
  private static double cost(
      Plant plant, Prediction path, double[] target, double[] q, double holding, double r) {
    assertThat(path.reason()).isEmpty();
    IntToDoubleFunction miss =
        k ->
            IntStream.range(0, 2)
                .mapToDouble(i -> q[i] * Math.pow(error(plant, i, path.state(k)[i] - target[i]), 2))
                .sum();
    assertThat(miss.applyAsDouble(path.size() - 1)).isLessThan(1e-6 * miss.applyAsDouble(0));
    return path.time(1)
        * IntStream.range(0, path.size())
            .mapToDouble(k -> miss.applyAsDouble(k) + r * Math.pow(path.input(k)[0] - holding, 2))
            .sum();
  }

  private static double error(Plant plant, int i, double difference) {
    double turn = plant.periods()[i];
    return turn > 0 ? Math.IEEEremainder(difference, turn) : difference;
  }

  /** To lift it directly takes a torque of 4.9. */
  @ParameterizedTest
  @ValueSource(doubles = {2, 2.5, 3})
  void thePendulumSwingsUpAndStays(double torque) {
    ToDoubleFunction<Plant> cost =
        plant -> {
          Prediction path =
              Fixtures.PENDULUM
                  .closeLoop(swing(plant, torque).design())
                  .predict(new double[2], 12, 0.01);
          assertThat(IntStream.range(0, path.size()))
              .allMatch(k -> Math.abs(path.input(k)[0]) <= torque);
          return cost(plant, path, UPRIGHT, new double[] {10, 1}, 0, 1);
        };
    assertThat(cost.applyAsDouble(PENDULUM))
        .isCloseTo(cost.applyAsDouble(TRUTH), withinPercentage(5));
  }

  @Test
  void theAngleAloneIsEnough() {
    Mpc.Run run = swing(PENDULUM, 2.5).design().start();
    ControlLaw encoder = (t, x) -> run.step(x[0]).input();
    assertThat(
            Fixtures.PENDULUM
                .closeLoop(Controller.sampled(0.05, () -> encoder))
                .predict(new double[2], 12, 12)
                .finalState())
        .containsExactly(UPRIGHT, within(1e-3));
  }

  @Test
  void theUnstableReactorIsHeld() {
    Model model = reactor();
    double[] q = {100, 1};
    // The last start is away from the data, which a dear input must not be spent to hurry back to.
    for (double[] x0 : new double[][] {{0.55, 346}, {0.45, 353}, {0.47, 347}, {0.6, 345}}) {
      double r = x0[0] < 0.6 ? 0.01 : 1;
      ToDoubleFunction<Plant> cost =
          plant -> {
            Mpc mpc =
                Mpc.of(plant, UNSTABLE, 0.02, 40)
                    .readingWeights(q)
                    .inputWeights(r)
                    .inputBounds(new double[] {280}, new double[] {320})
                    .design();
            return cost(plant, REACTOR.closeLoop(mpc).predict(x0, 8, 0.005), UNSTABLE, q, 300, r);
          };
      assertThat(cost.applyAsDouble(model))
          .isCloseTo(cost.applyAsDouble(REACTOR), withinPercentage(5));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLearnedDeadTimeAndInputCurveAreHonoured(boolean hidden) {
    DoubleFunction<Plant> heater =
        load ->
            KnownPlant.of(
                    Signals.of(1, 1),
                    (x, u, rate) -> rate[0] = (0.4 * u[0] * u[0] - x[0] + load) / 20)
                .withDelays(4);
    Random random = new Random(1);
    double[][] levels = Dense.tabulate(41, 1, (k, j) -> random.nextDouble(5)).toArray();
    ControlLaw steps = ControlLaw.recorded(Prediction.grid(0, 600, 15), levels, true);
    Trajectory clean =
        Fixtures.record(heater.apply(0), steps, new double[1], Prediction.grid(0, 599, 1));
    Trajectory log =
        clean.withStates(
            Dense.tabulate(
                clean.size(), 1, (k, i) -> clean.state(k, i) + 0.01 * random.nextGaussian()));
    AutoEstimator estimator = Clmd.auto().delays(4).inputCurves(true).rank(0);
    Model model =
        (hidden ? estimator.hiddenStates(1) : estimator).fit(Trajectories.of(log).withHold());
    Function<Plant, Prediction> loaded =
        plant ->
            heater
                .apply(-0.5)
                .closeLoop(
                    Mpc.of(plant, new double[] {6}, 1, 30)
                        .inputBounds(new double[] {0}, new double[] {5})
                        .design())
                .predict(new double[] {2}, 300, 1);
    Prediction learned = loaded.apply(model);
    Prediction known = loaded.apply(heater.apply(0));
    assertThat(learned.finalState()[0]).isCloseTo(6, within(1e-4));
    // The filter and the plain observer learn the load at slightly different rates.
    assertThat(IntStream.range(0, known.size()))
        .allMatch(k -> Math.abs(learned.state(k)[0] - known.state(k)[0]) < (hidden ? 0.2 : 0.02));
  }

  @Test
  void itPrefersToStayWhereTheDataAre() {
    Mpc.Builder hasty =
        Mpc.of(PENDULUM, UPRIGHT, 0.05, 40).readingWeights(10, 0).inputWeights(1e-4);
    double recorded = Math.max(PENDULUM.coverage().upper()[1], -PENDULUM.coverage().lower()[1]);
    ToDoubleFunction<Mpc.Builder> speed =
        choices -> {
          Prediction path = PENDULUM.closeLoop(choices.design()).predict(new double[2], 3, 0.05);
          assertThat(error(PENDULUM, 0, path.finalState()[0] - Math.PI)).isCloseTo(0, within(1e-3));
          return IntStream.range(0, path.size())
              .mapToDouble(k -> Math.abs(path.state(k)[1]))
              .max()
              .orElseThrow();
        };
    assertThat(speed.applyAsDouble(hasty.caution(0))).isGreaterThan(2 * recorded);
    assertThat(speed.applyAsDouble(hasty)).isLessThan(1.3 * recorded);
  }
}
