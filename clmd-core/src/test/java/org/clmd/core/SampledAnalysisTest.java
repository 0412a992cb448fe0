package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.clmd.core.KnownPlants.LAG;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.clmd.api.Signals;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Margins;
import org.clmd.core.control.Performance;
import org.clmd.core.control.Pid;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampledAnalysisTest {
  private static final KnownPlant INTEGRATOR =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]);

  private static Equilibrium only(Plant plant, Controller controller) {
    List<Equilibrium> found = Analysis.of(plant, controller).equilibria();
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static StateSpaceController gain(double k, double period) {
    return StateSpaceController.of(Feedback.linear(new double[] {-k}), period);
  }

  @Test
  void aSampledPiLoopWithDeadTimeMatchesItsClosedForm() {
    // The PI's zero cancels the plant's pole a, which leaves y[k+1] = y[k] + g (1 - y[k-4]).
    double a = Math.exp(-1.0 / 20);
    double kp = 1.5;
    double g = kp * 2 * (1 - a);
    Pid pi =
        Pid.of(kp, kp * (1 - a))
            .period(1)
            .setPoint(ControlLaw.openLoop(t -> new double[] {t < 1 ? 0 : 1}));
    Prediction path = LAG.withDelays(4).closeLoop(pi).predict(new double[1], 60, 1);
    for (int k = 0; k < path.size(); k++) {
      // Expanding 1 / (1 + g z^-4 / (z - 1)) gives y[k] = -Σ (-g)^j C(k - 1 - 4j, j).
      double exact = 0;
      for (int j = 1; 5 * j <= k - 1; j++) {
        exact -= Math.pow(-g, j) * CombinatoricsUtils.binomialCoefficientDouble(k - 1 - 4 * j, j);
      }
      assertThat(path.state(k)[0]).isCloseTo(exact, within(1e-6));
    }
    // L = g z^-4 / (z - 1) has modulus g / (2 sin(ω/2)) and phase -π/2 - 4.5 ω.
    Margins margins = only(LAG.withDelays(4), pi.setPoint(1)).margins().get(0);
    double crossover = 2 * Math.asin(g / 2);
    double lag = Math.PI / 2 - 4.5 * crossover;
    assertThat(margins.gainMargin())
        .isCloseTo(2 * Math.sin(Math.PI / 18) / g, withinPercentage(1e-4));
    assertThat(margins.phaseMargin()).isCloseTo(Math.toDegrees(lag), withinPercentage(1e-4));
    assertThat(margins.delayMargin()).isCloseTo(lag / crossover, withinPercentage(1e-4));
    assertThat(margins.lowerGainMargin()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"4.3, 1", "0.4, 1", "4, 0.03", "4, 0"})
  void theLoopTurnsUnstableAtItsGainMargin(double delay, double period) {
    Plant plant = LAG.withDelays(delay);
    double limit =
        only(plant, Pid.of(1, 0.08).period(period).setPoint(5)).margins().get(0).gainMargin();
    for (double share : new double[] {0.995, 1.005}) {
      double k = share * limit;
      assertThat(only(plant, Pid.of(k, 0.08 * k).period(period).setPoint(5)).stable())
          .isEqualTo(share < 1);
    }
  }

  @Test
  void aContinuousDelayedIntegratorHasItsTextbookMargins() {
    Equilibrium rest = only(INTEGRATOR.withDelays(0.5), gain(2, 0));
    Margins margins = rest.margins().get(0);
    assertThat(margins.gainMargin()).isCloseTo(Math.PI / 2, within(1e-8));
    assertThat(margins.delayMargin()).isCloseTo(Math.PI / 4 - 0.5, within(1e-8));
    assertThat(margins.phaseCrossover().orElseThrow()).isCloseTo(Math.PI, within(1e-8));
    double[] frequencies = margins.frequencies();
    assertThat(margins.phases())
        .containsExactly(
            Dense.tabulate(frequencies.length, k -> -90 - Math.toDegrees(frequencies[k] / 2)),
            within(1e-6));
    // The slowest root of s + 2 exp(-s / 2) is 2 W(-1), by Lambert's function.
    assertThat(rest.eigenvalues().get(0).re()).isCloseTo(-2 * 0.3181315052, within(1e-7));
    assertThat(rest.eigenvalues().get(0).im()).isCloseTo(2 * 1.3372357014, within(1e-7));
  }

  @Test
  void anUnstablePlantHasALowerMarginAndSamplingAnUpperOne() {
    Plant unstable = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = x[0] + u[0]);
    Margins margins = only(unstable, gain(4, 0.1)).margins().get(0);
    assertThat(margins.lowerGainMargin()).isCloseTo(0.25, within(1e-8));
    assertThat(margins.gainMargin()).isCloseTo(1 / Math.tanh(0.05) / 4, within(1e-7));
    assertThat(only(unstable, gain(4, 0)).margins().get(0).gainMargin()).isInfinite();
  }

  @Test
  void eachInputIsCutWithTheOtherClosed() {
    // With u2 = -x closed, the loop at u1 is 3 / (s + 1).
    Plant shared = Plant.of(Signals.of(1, 2), (x, u, d) -> d[0] = u[0] + u[1]);
    Margins first =
        only(
                shared,
                StateSpaceController.of(Feedback.linear(new double[] {-3}, new double[] {-1}), 0))
            .margins()
            .get(0);
    assertThat(first.gainCrossover().orElseThrow()).isCloseTo(Math.sqrt(8), within(1e-8));
    assertThat(first.response(1).im()).isCloseTo(-1.5, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aSaturatedPidFindsItsRestFarFromZeroAndDoesNotWindUp(double period) {
    Plant heater =
        KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = (u[0] + 20 - x[0]) / 10)
            .withRange(new double[] {305}, new double[] {325})
            .withInputRange(new double[] {285}, new double[] {305});
    Pid pid = Pid.of(4, 0.8, 1, 0.5).limits(285, 302).setPoint(321).period(period);
    Equilibrium rest = only(heater, pid);
    assertThat(rest.input()[0]).isCloseTo(301, within(1e-6));
    assertThat(rest.stable()).isTrue();
    // A set point out of reach for a long time leaves no debt behind.
    Pid stepped = pid.setPoint(ControlLaw.openLoop(t -> new double[] {t < 500 ? 340 : 315}));
    Prediction path = heater.closeLoop(stepped).predict(new double[] {310}, 540, 1);
    assertThat(path.input(499)[0]).isEqualTo(302);
    assertThat(path.input(500)[0]).isLessThan(290);
    assertThat(path.finalState()[0]).isCloseTo(315, within(0.05));
  }

  @Test
  void aRankingJudgesStabilityWithTheSampling() {
    List<Performance> ranked =
        Comparison.of(INTEGRATOR, new double[] {1}, 10)
            .rankControllers(
                List.of(gain(2.05, 1), gain(2.05, 0), gain(1, 1)), Comparison.Measure.COST);
    assertThat(ranked).extracting(Performance::index).containsExactly(1, 2, 0);
    assertThat(ranked)
        .extracting(run -> run.equilibrium().orElseThrow().stable())
        .containsExactly(true, true, false);
  }

  @Test
  void aKnownPlantIsAnalysedAndRankedAtItsOwnSize() {
    Plant lag = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0] - x[0]);
    Feedback steady = x -> new double[] {150};
    assertThat(Analysis.of(lag, steady).equilibria().get(0).state())
        .containsExactly(new double[] {150}, within(1e-6));
    assertThat(
            Comparison.of(lag, new double[1], 20)
                .target(150)
                .rank(List.of(steady), Comparison.Measure.COST)
                .get(0)
                .settlingTime())
        .isCloseTo(Math.log(50), within(0.021));
    assertThat(Analysis.of(Fixtures.DUFFING, Feedback.linear(new double[] {0, -1})).equilibria())
        .extracting(Equilibrium::stable)
        .containsExactly(true, false, true);
  }

  @Test
  void anAngleHasOneEquilibriumForAllItsTurns() {
    Plant pendulum =
        KnownPlant.of(Signals.of(2, 1), Fixtures.PENDULUM::field)
            .withRange(new double[] {-10, -3}, new double[] {10, 3})
            .withPeriods(2 * Math.PI, 0);
    Analysis analysis = Analysis.of(pendulum, Feedback.linear(new double[] {0, -1}));
    assertThat(analysis.equilibria()).hasSize(2);
    Equilibrium hanging =
        analysis.equilibria().stream().filter(Equilibrium::stable).findFirst().orElseThrow();
    assertThat(hanging.state()[0]).isCloseTo(0, within(1e-9));
    assertThat(analysis.attractedTo(hanging).length).isEqualTo(200);
  }

  @Test
  void aMotorThatRestsAnywhereHasALineOfEquilibria() {
    Plant motor =
        Plant.of(
            Signals.of(2, 1),
            (x, u, d) -> {
              d[0] = x[1];
              d[1] = u[0] - 2 * x[1];
            });
    Random random = new Random(3);
    Model learned =
        Clmd.fit(
            Fixtures.map(
                Fixtures.runs(motor, 60, 2),
                t -> t,
                x -> Dense.tabulate(2, i -> x[i] + 0.005 * random.nextGaussian()),
                u -> u));
    for (Plant plant : List.of(motor, learned)) {
      Equilibrium line =
          only(plant, StateSpaceController.of(Feedback.linear(new double[] {0, -1}), 0));
      assertThat(line.dimension()).isEqualTo(1);
      assertThat(line.marginal()).isTrue();
      assertThat(line.extent()[1][0] - line.extent()[0][0]).isGreaterThan(3);
      assertThat(
              only(plant, StateSpaceController.of(Feedback.linear(new double[] {-0.2, -1}), 0))
                  .stable())
          .isTrue();
    }
  }

  @Test
  void aWheelThatTurnedOftenRestsOnItsFirstTurnAndMaySpinForEver() {
    Plant wheel =
        KnownPlant.of(
                Signals.of(2, 1),
                (x, u, d) -> {
                  d[0] = x[1];
                  d[1] = u[0] - 2 * x[1];
                })
            .withRange(new double[] {20, -3}, new double[] {90, 3})
            .withPeriods(2 * Math.PI, 0);
    assertThat(only(wheel, StateSpaceController.of((Feedback) x -> new double[1], 0)).dimension())
        .isEqualTo(1);
    Feedback hold = x -> new double[] {Math.IEEEremainder(3 - x[0], 2 * Math.PI)};
    assertThat(only(wheel, StateSpaceController.of(hold, 0)).state()[0]).isCloseTo(3, within(1e-6));
    Feedback spin = x -> new double[] {4};
    assertThat(
            Comparison.of(wheel, new double[2], 5000)
                .rank(List.of(spin), Comparison.Measure.COST)
                .get(0)
                .failure())
        .isEmpty();
  }

  @Test
  void theTimeSpanIsThePlantsOwn() {
    assertThat(Comparison.timeSpan(LAG, new double[] {5})).isEqualTo(200);
    Plant quick = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = 1000 * (u[0] - x[0]));
    assertThat(Comparison.timeSpan(quick, new double[] {1})).isEqualTo(0.01);
  }

  @Test
  void aControllerThatHidesItsStateIsRefusedByName() {
    assertThatThrownBy(() -> Analysis.of(LAG, Controller.sampled(1, () -> (t, y) -> y)))
        .hasMessageContaining("StateSpaceController");
  }
}
