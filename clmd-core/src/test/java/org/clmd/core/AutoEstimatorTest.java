package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DAMPING;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.csv;
import static org.clmd.core.Fixtures.fieldError;
import static org.clmd.core.Fixtures.map;
import static org.clmd.core.Fixtures.runs;
import static org.clmd.core.Fixtures.sines;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.kernels.Kernels;
import org.clmd.quadrature.Quadratures;
import org.junit.jupiter.api.Test;

class AutoEstimatorTest {
  private static final double[] X = {0.4, -0.9};
  private static final double[] U = {0.7};

  @Test
  void anUpdateAndAStreamEqualTheBatchFitInTheSameBasis() {
    Trajectories all = csv("duffing-noisy");
    AutoModel first = Clmd.fit(Trajectories.of(all.list().subList(0, 150)));
    double[] before = first.field(X, U);
    double[] batch = Clmd.auto().basisOf(first).fit(all).field(X, U);
    assertClose(
        first.update(Trajectories.of(all.list().subList(150, 225))).field(X, U), batch, 1e-8);
    assertThat(first.field(X, U)).isEqualTo(before).isNotEqualTo(batch);

    Trajectories many =
        Trajectories.of(
            Collections.nCopies(60, all.list()).stream().flatMap(List::stream).toList());
    AutoModel streamed = Clmd.auto().basisOf(first).fit(many.signals(), many.iterator());
    assertClose(streamed.field(X, U), Clmd.auto().basisOf(first).fit(many).field(X, U), 1e-8);
    assertThat(streamed.summary().get("data")).isEqualTo("13500 trajectories, 283500 samples");
    assertThatThrownBy(() -> first.update(all.withHold())).hasMessageContaining("same signals");
  }

  @Test
  void theFitIsTheSameOnAnyNumberOfThreads() {
    assertThat(Clmd.auto().threads(1).fit(csv("duffing")).field(X, U))
        .isEqualTo(Clmd.auto().threads(3).fit(csv("duffing")).field(X, U));
  }

  @Test
  void everyChoiceCanBeOverriddenAndIsShown() {
    AutoModel model =
        Clmd.auto()
            .kernel(Kernels.matern(1, 2.5))
            .quadrature(Quadratures.simpson())
            .scaling(new double[2], new double[] {2, 4})
            .window(0.5)
            .rank(30)
            .lengthScales(3, Double.POSITIVE_INFINITY)
            .ridge(1e-9)
            .fit(csv("duffing"));
    assertThat(model.toString())
        .contains(
            "scale 2.00,4.00", "0.500", "simpson", "rank 30", "matern:1,2.5", "3.00,inf", "1e-09");
    assertThat(fieldError(model, DUFFING)).isLessThan(1e-2);
  }

  @Test
  void aCandidateThatOverflowsRanksLast() {
    assertThat(
            fieldError(Clmd.auto().kernel(Kernels.exponential(0.01)).fit(csv("duffing")), DUFFING))
        .isLessThan(1e-2);
    assertThatThrownBy(() -> Clmd.auto().kernel(Kernels.exponential(1e-9)).fit(csv("duffing")))
        .isInstanceOf(NumericalException.class)
        .hasMessageContaining("overflows");
  }

  @Test
  void aLambdaKernelAndRuleWork() {
    AutoModel model =
        Clmd.auto()
            .kernel((x, y) -> 1 / (1 + Math.pow(x[0] - y[0], 2) + Math.pow(x[1] - y[1], 2)))
            .quadrature(times -> Quadratures.simpson().weights(times))
            .fit(runs(DUFFING, 80, 2.5));
    assertThat(fieldError(model, DUFFING)).isLessThan(1e-2);
  }

  @Test
  void inputsThatCannotSeparateFFromGAreNamed() {
    assertThat(warnings(DUFFING, random -> (t, x) -> new double[] {0}))
        .contains("input u1 is always 0");
    assertThat(warnings(DUFFING, random -> (t, x) -> new double[] {1.5}))
        .contains("input u1 is always 1.5");
    assertThat(warnings(DUFFING, random -> DAMPING))
        .contains("input u1 is nearly a function of the state");
    assertThat(warnings(DUFFING, random -> (t, x) -> new double[] {-Math.tanh(x[0] + x[1])}))
        .contains("input u1 is nearly a function of the state");
    assertThat(warnings(DUFFING, random -> DAMPING.plus(sines(random, 1)))).isEmpty();
    Trajectories twice =
        map(runs(DUFFING, 40, 2), t -> t, x -> x, u -> new double[] {u[0], 2 * u[0]});
    assertThat(Clmd.fit(twice).warnings()).anyMatch(w -> w.startsWith("input u2 moves in step"));
    assertThat(Clmd.scldmd().fit(twice).warnings())
        .anyMatch(w -> w.startsWith("input u1 moves in step"));
  }

  private static String warnings(Plant plant, Function<Random, ControlLaw> laws) {
    return String.join("\n", Clmd.fit(runs(plant, 40, 2, laws)).warnings());
  }

  @Test
  void tinyAndDegenerateDataGiveFiniteModels() {
    double[] times = {0, 1};
    for (double[][] states : List.of(new double[][] {{0, 1}, {1, 3}}, new double[2][2])) {
      Trajectories data = Trajectories.of(Trajectory.of(times, states, new double[][] {{1}, {2}}));
      for (Estimator<?> estimator : List.of(Clmd.auto(), Clmd.scldmd(), Clmd.cldmd())) {
        assertThat(Checks.finite(estimator.fit(data).closeLoop(DAMPING).field(X))).isTrue();
      }
    }
  }

  @Test
  void aSingleStepTestGivesTheLinearPlant() {
    double[] times = Prediction.grid(0, 30, 0.1);
    Trajectory step =
        Trajectory.of(
            "",
            times,
            Dense.tabulate(
                times.length, 1, (k, i) -> k < 20 ? 0 : 2 - 2 * Math.exp((2 - times[k]) / 5)),
            Dense.tabulate(times.length, 1, (k, j) -> k < 20 ? 0 : 1));
    assertThat(Clmd.fit(Trajectories.of(step).withHold()).drift(new double[] {1})[0])
        .isCloseTo(-0.2, within(1e-4));
  }

  @Test
  void noiseOnTheStatesDoesNotPassForExcitation() {
    Random noise = new Random(1);
    Trajectories data =
        Fixtures.map(
            Fixtures.runs(Fixtures.LINEAR, 60, 1, random -> Feedback.linear(new double[] {-1, -1})),
            t -> t,
            x -> Arrays.stream(x).map(v -> v + 0.04 * noise.nextGaussian()).toArray(),
            u -> u);
    for (Estimator<?> estimator : List.of(Clmd.auto(), Clmd.scldmd())) {
      assertThat(estimator.fit(data).warnings())
          .anyMatch(text -> text.contains("u1 is nearly a function of the state"));
    }
  }
}
