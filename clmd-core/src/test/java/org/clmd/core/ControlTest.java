package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.LINEAR;
import static org.clmd.core.Fixtures.PENDULUM;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.auto;
import static org.clmd.core.Fixtures.csv;
import static org.clmd.core.Fixtures.map;
import static org.clmd.core.Fixtures.runs;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Lqr;
import org.clmd.core.control.Performance;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlTest {
  private static final double[] ORIGIN = {0, 0};
  private static final double[] ONES = {1, 1};
  private static final double[] ONE = {1};

  private static List<Model> models() {
    return List.of(
        auto("duffing"),
        Clmd.scldmd()
            .rangeKernel(Kernels.exponential(5))
            .controlKernel(Kernels.exponential(6))
            .fit(csv("duffing")),
        Clmd.cldmd().rangeKernel(Kernels.exponential(5)).fit(csv("duffing")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian:2", "exponential:5", "matern:3,1.5", "polynomial:4,5"})
  void analyticJacobiansMatchDifferences(String spec) {
    double[] x = {0.3, -0.8};
    Trajectories data = runs(DUFFING, 40, 2);
    for (Model model :
        List.of(
            Clmd.auto().kernel(Plugins.kernel(spec)).ridge(1e-4).fit(data),
            Clmd.scldmd().rangeKernel(Plugins.kernel(spec)).ridge(1e-3).fit(data))) {
      Linearization differences = Plant.of(model.signals(), model::field).linearize(x, ONE);
      assertClose(model.linearize(x, ONE).a(), differences.a(), 1e-6);
      assertClose(model.linearize(x, ONE).b(), differences.b(), 1e-9);
    }
  }

  @Test
  void everyMethodFindsExactlyDuffingsThreeEquilibria() {
    for (Model model : models()) {
      List<Equilibrium> found =
          Analysis.of(model, Feedback.linear(new double[] {0, -1})).equilibria();
      assertThat(found)
          .as(model.method())
          .extracting(Equilibrium::stable)
          .containsExactly(true, false, true);
      assertClose(
          found.stream().map(Equilibrium::state).toArray(double[][]::new),
          new double[][] {{-1, 0}, {0, 0}, {1, 0}},
          1e-2);
      assertThat(found.get(1).eigenvalues().get(0).re()).isCloseTo(Math.sqrt(2) - 1, within(1e-2));
    }
  }

  @Test
  void theRegionsOfAttractionAreTheTruePlants() {
    Feedback law = Feedback.linear(new double[] {0, -1});
    Analysis analysis = Analysis.of(auto("duffing"), law);
    int attracted = 0;
    for (Equilibrium rest : analysis.equilibria()) {
      for (double[] x : analysis.attractedTo(rest)) {
        attracted +=
            Math.abs(DUFFING.closeLoop(law).predict(x, 60, 60).finalState()[0] - rest.state()[0])
                    < 1e-3
                ? 1
                : 0;
      }
    }
    assertThat(attracted).isGreaterThan(analysis.samples().length * 95 / 100);
  }

  @Test
  void theGainIsTheClosedFormAndStabilisesTheTruePlant() {
    // For A = [0 1; 1 0], B = [0; 2] and unit weights, both gains are the golden ratio.
    double[] golden = {(1 + Math.sqrt(5)) / 2, (1 + Math.sqrt(5)) / 2};
    assertClose(Lqr.design(DUFFING, ORIGIN, ONES, ONE).gain()[0], golden, 1e-9);
    assertThat(Lqr.design(auto("duffing"), ORIGIN, ONES, ONE).gain()[0])
        .containsExactly(golden, within(1e-3));
    for (Model model : models()) {
      assertThat(
              DUFFING
                  .closeLoop(Lqr.design(model, ORIGIN, ONES, ONE))
                  .predict(ONES, 20, 20)
                  .finalState())
          .containsExactly(ORIGIN, within(1e-2));
    }
  }

  @Test
  void theTrimInputHoldsThePoint() {
    assertThat(Lqr.design(auto("duffing"), new double[] {2, 0}, ONES, ONE).trimInput()[0])
        .isCloseTo(6 / (2 + Math.sin(2)), within(1e-4));
    assertThat(Lqr.design(auto("duffing-noisy"), new double[] {2, 0}, ONES, ONE).trimInput()[0])
        .isCloseTo(6 / (2 + Math.sin(2)), within(3e-2));
  }

  @Test
  void aControllerFromDataHoldsTheTruePendulumUpright() {
    Lqr lqr = Lqr.design(Clmd.fit(runs(PENDULUM, 100, 4)), new double[] {Math.PI, 0}, ONES, ONE);
    assertThat(
            PENDULUM.closeLoop(lqr).predict(new double[] {Math.PI - 0.4, 0}, 10, 10).finalState())
        .containsExactly(new double[] {Math.PI, 0}, within(1e-3));
  }

  @Test
  void pointsThatCannotBeHeldOrStabilisedAreRefused() {
    assertThatThrownBy(() -> Lqr.design(auto("duffing"), new double[] {0, 2}, ONES, ONE))
        .isInstanceOf(NumericalException.class)
        .hasMessageContaining("x1 still changes");
    Plant cutOff =
        Plant.of(
            Signals.of(2, 1),
            (x, u, d) -> {
              d[0] = 0.5 * x[0];
              d[1] = -x[1] + u[0];
            });
    Random random = new Random(1);
    Trajectories data = runs(cutOff, 40, 1);
    for (Plant plant :
        List.of(
            cutOff,
            Clmd.fit(data),
            Clmd.fit(
                map(
                    data,
                    t -> t,
                    x -> Dense.tabulate(2, i -> x[i] + 0.01 * random.nextGaussian()),
                    u -> u)))) {
      assertThatThrownBy(() -> Lqr.design(plant, ORIGIN, ONES, ONE))
          .hasMessageContaining("cannot be stabilised");
    }
    assertThatThrownBy(() -> Lqr.design(DUFFING, ORIGIN, ONES, new double[1]))
        .hasMessageContaining("r must be");
  }

  @Test
  void aHundredGainsRankAsOnTheTruePlant() {
    List<Feedback> laws =
        IntStream.range(0, 100)
            .mapToObj(
                k ->
                    Feedback.linear(
                        new double[] {-0.6 - 0.4 * (k % 10), -0.3 - 0.4 * Math.floorDiv(k, 10)}))
            .toList();
    Function<Plant, double[]> costs =
        plant ->
            Comparison.of(plant, new double[] {1.5, -1}, 10)
                .rank(laws, Comparison.Measure.COST)
                .stream()
                .sorted(Comparator.comparingInt(Performance::index))
                .mapToDouble(Performance::cost)
                .toArray();
    assertThat(
            new SpearmansCorrelation()
                .correlation(costs.apply(auto("duffing-noisy")), costs.apply(DUFFING)))
        .isGreaterThan(0.99);
  }

  @Test
  void measuresMatchClosedFormsAndDivergingLawsComeLast() {
    Plant integrator = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]);
    List<Performance> ranked =
        Comparison.of(integrator, ONE, 10)
            .rank(
                List.of(Feedback.linear(new double[] {3}), Feedback.linear(new double[] {-2})),
                Comparison.Measure.PEAK_INPUT);
    assertThat(ranked).extracting(Performance::index).containsExactly(1, 0);
    assertThat(ranked.get(0).cost()).isCloseTo(5.0 / 4, within(1e-5));
    assertThat(ranked.get(0).settlingTime()).isCloseTo(Math.log(50) / 2, within(0.011));
    assertThat(ranked.get(0).peakInput()).isEqualTo(2);
    assertThat(ranked.get(1).failure()).isPresent();
    Performance ringing =
        Comparison.of(LINEAR, new double[] {1, 0}, 10)
            .rank(List.of(Feedback.linear(new double[] {-1, 0})), Comparison.Measure.COST)
            .get(0);
    assertThat(ringing.overshoot())
        .isCloseTo(Math.exp(-0.25 * Math.PI / Math.sqrt(2.9375)), within(1e-4));
    assertThat(
            Comparison.of(auto("duffing"), new double[] {0, 9.9}, 5)
                .rank(List.of((t, x) -> new double[] {40}), Comparison.Measure.COST)
                .get(0)
                .leavesData())
        .isTrue();
  }

  @Test
  void aUnicycleAtRestCannotBeStabilised() {
    Plant unicycle =
        Plant.of(
            Signals.of(3, 2),
            (x, u, d) -> {
              d[0] = u[0] * Math.cos(x[2]);
              d[1] = u[0] * Math.sin(x[2]);
              d[2] = u[1];
            });
    AutoModel model = Clmd.fit(Fixtures.runs(unicycle, 60, 1));
    for (double angle : new double[] {-0.5, 0.2, 0.7}) {
      assertThatThrownBy(
              () ->
                  Lqr.design(
                      model,
                      new double[] {0.3, -0.2, angle},
                      new double[] {1, 1, 1},
                      new double[] {1, 1}))
          .hasMessageContaining("cannot be stabilised");
    }
  }
}
