package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.KnownPlants.FLEXIBLE;
import static org.clmd.core.KnownPlants.LAG;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.clmd.api.NumericalException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Lqr;
import org.clmd.core.control.Regulator;
import org.clmd.core.control.RestPoint;
import org.clmd.core.model.Controller;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegulatorTest {
  private static final double[] ONES = {1, 1};
  private static final double[] ONE = {1};
  private static final KnownPlant UNSTABLE =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = x[0] + u[0]);

  @Test
  void aWeightMayMissSymmetryByRounding() {
    double[][] q = {{2, 0.3}, {Math.nextUp(0.3), 1}};
    double[][] r = {{1}};
    assertThat(Lqr.design(DUFFING, new double[2], q, r).eigenvalues().get(0).re()).isNegative();
    q[1][0] = 0.31;
    assertThatThrownBy(() -> Lqr.design(DUFFING, new double[2], q, r))
        .hasMessageContaining("symmetric");
  }

  @Test
  void aPointThatCannotQuiteBeHeldIsMovedWithAWarning() {
    Lqr lqr = Lqr.design(Fixtures.auto("duffing"), new double[] {0.5, 0.01}, ONES, ONE);
    assertThat(lqr.state()).containsExactly(new double[] {0.5, 0}, within(1e-4));
    assertThat(lqr.warnings()).singleElement().asString().contains("moved");
    assertThat(Lqr.design(Fixtures.auto("duffing"), new double[] {0.5, 0}, ONES, ONE).warnings())
        .isEmpty();
  }

  @Test
  void aDesignOnAnInputThatTheDataBarelyShowIsNeverSilent() {
    Plant weak = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = 0.5 * x[0] + 0.02 * u[0]);
    Trajectories clean = Fixtures.runs(weak, 12, 1);
    Random random = new Random(5);
    List<String> outcomes = new ArrayList<>();
    for (int trial = 0; trial < 4; trial++) {
      Plant learned =
          Clmd.fit(
              Fixtures.map(
                  clean, t -> t, x -> new double[] {x[0] + 0.1 * random.nextGaussian()}, u -> u));
      try {
        outcomes.add(Lqr.design(learned, new double[1], ONE, ONE).warnings().toString());
      } catch (NumericalException e) {
        outcomes.add(e.toString());
      }
    }
    assertThat(outcomes)
        .allMatch(outcome -> outcome.matches(".*(too unsure|cannot be stabilised).*"))
        .anyMatch(outcome -> outcome.contains("too unsure"));
  }

  @Test
  void theSampledGainIsTheClosedForm() {
    // For x[k+1] = x[k] + u[k] and unit weights, K is the inverse of the golden ratio.
    Plant integrator = Plant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0]);
    assertThat(Regulator.at(integrator, 0).period(1).design().gain()[0][0])
        .isCloseTo((Math.sqrt(5) - 1) / 2, within(1e-9));
  }

  @Test
  void deadTimeThatDefeatsAPlainGainIsPredictedAway() {
    Plant late = UNSTABLE.withDelays(0.63);
    assertThatThrownBy(() -> Lqr.design(late, new double[1], ONE, ONE))
        .hasMessageContaining("dead time");
    Regulator regulator = Regulator.at(late, 0).design();
    assertThat(regulator.equilibrium().eigenvalues().get(0).re())
        .isCloseTo(-Math.sqrt(2), within(0.01));
    assertThat(late.closeLoop(regulator.controller()).predict(ONE, 15, 15).finalState()[0])
        .isCloseTo(0, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0, 1", "4.5, 1"})
  void integralActionRemovesTheOffsetOfALoad(double delay, double period) {
    Regulator.Builder builder = Regulator.at(LAG.withDelays(delay), 5);
    builder = period > 0 ? builder.period(period) : builder;
    Plant loaded =
        KnownPlant.of(LAG.signals(), (x, u, d) -> d[0] = (2 * u[0] - 1 - x[0]) / 20)
            .withDelays(delay);
    assertThat(
            loaded.closeLoop(builder.design().controller()).predict(ONE, 600, 600).finalState()[0])
        .isLessThan(4.7);
    assertThat(
            loaded
                .closeLoop(builder.integral().design().controller())
                .predict(ONE, 600, 600)
                .finalState()[0])
        .isCloseTo(5, within(1e-6));
  }

  @Test
  void hiddenStatesAreFoundAtRestFromTheOutputs() {
    double torque = 5 * Math.sin(0.6);
    double[] rest = {0.6, 0, 0.6 + torque / 30, 0};
    assertThat(RestPoint.start(FLEXIBLE, 0.6)).containsExactly(rest, within(1e-7));
    assertThat(RestPoint.near(FLEXIBLE, 0.6).input()[0]).isCloseTo(torque, within(1e-6));
    Plant both =
        FLEXIBLE.withOutputs(List.of("link", "rate"), (x, u, y) -> System.arraycopy(x, 0, y, 0, 2));
    assertThat(both.output(RestPoint.start(both, 0.6, 1), ONE))
        .containsExactly(new double[] {0.6, 1}, within(1e-9));
  }

  @Test
  void aCurvedInputIsTrimmedOnItsCurve() {
    Plant squared =
        KnownPlant.of(LAG.signals(), (x, u, d) -> d[0] = (0.4 * u[0] * u[0] - x[0]) / 20)
            .withRange(new double[1], new double[] {10})
            .withInputRange(new double[1], new double[] {5});
    assertThat(RestPoint.near(squared, 3.6).input()[0]).isCloseTo(3, within(1e-8));
  }

  @Test
  void anEstimatorAndGainHoldAnInvertedJointFromItsAngleAlone() {
    Plant late =
        FLEXIBLE
            .withRange(new double[] {2, -3, 2, -3}, new double[] {4, 3, 4, 3})
            .withDelays(0.025);
    assertThatThrownBy(() -> Lqr.design(late, new double[4], new double[4], ONE))
        .hasMessageContaining("Regulator");
    Regulator regulator = Regulator.at(late, 3).readingWeights(30).integral().design();
    assertThat(regulator.estimatorGain().orElseThrow().length).isEqualTo(4);
    for (Controller controller : List.of(regulator.controller(), regulator.extended())) {
      Prediction path = late.closeLoop(controller).predict(RestPoint.start(late, 3.1), 20, 20);
      assertThat(path.reading(1)[0]).isCloseTo(3, within(1e-4));
    }
  }

  @Test
  void aJointWhoseMotorWasNotLoggedIsHeldOnlyByADesignThatKnowsIt() {
    Plant joint =
        FLEXIBLE.withOutputs(List.of("link", "rate"), (x, u, y) -> System.arraycopy(x, 0, y, 0, 2));
    Trajectories log = KnownPlants.log(joint, new double[4], 1000, 0.02, 0.002);
    double[] q = {100, 10};
    double[] start = {0.4, 0, 0.4, 0};
    Lqr naive = Lqr.design(Clmd.auto().rank(0).fit(log), new double[2], q, new double[] {0.1});
    assertThat(naive.warnings()).anyMatch(warning -> warning.contains("too unsure"));
    assertThat(Analysis.of(joint, naive).equilibria()).isNotEmpty().noneMatch(Equilibrium::stable);
    Regulator regulator =
        Regulator.at(Clmd.auto().hiddenStates(4).rank(0).fit(log), 0, 0)
            .readingWeights(q)
            .inputWeights(0.1)
            .design();
    assertThat(joint.closeLoop(regulator.controller()).predict(start, 8, 8).reading(1))
        .containsExactly(new double[2], within(0.01));
  }
}
