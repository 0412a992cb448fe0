package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.clmd.core.Fixtures.DAMPING;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.LINEAR;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.auto;
import static org.clmd.core.Fixtures.csv;
import static org.clmd.core.Fixtures.fieldError;
import static org.clmd.core.Fixtures.grid;
import static org.clmd.core.Fixtures.map;
import static org.clmd.core.Fixtures.record;
import static org.clmd.core.Fixtures.runs;
import static org.clmd.core.Fixtures.sines;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.Spectrum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoAccuracyTest {
  @ParameterizedTest
  @CsvSource({"duffing, 1e-5", "duffing-wide, 1e-5", "duffing-noisy, 4e-3"})
  void duffingNeedsNoOptions(String name, double bound) {
    assertThat(fieldError(auto(name), DUFFING)).isLessThan(bound);
    assertThat(auto(name).warnings()).isEmpty();
  }

  @Test
  void unitsOffsetsTimeOriginAndOrderDoNotMatter() {
    List<Trajectory> runs =
        new ArrayList<>(
            map(
                    csv("duffing"),
                    t -> 1e6 + 1000 * t,
                    x -> new double[] {1e4 * x[0] + 3e5, 1e-3 * x[1] - 7},
                    u -> new double[] {50 * u[0] + 20})
                .list());
    Collections.shuffle(runs, new Random(1));
    AutoModel model = Clmd.fit(Trajectories.of(runs));
    assertThat(
            fieldError(
                x -> {
                  double[] rate =
                      model.field(
                          new double[] {1e4 * x[0] + 3e5, 1e-3 * x[1] - 7},
                          new double[] {50 * DAMPING.input(x)[0] + 20});
                  return new double[] {rate[0] / 10, rate[1] * 1e6};
                },
                DUFFING))
        .isLessThan(1e-5);
  }

  @Test
  void aConstantStateDoesNoHarm() {
    AutoModel model =
        Clmd.fit(map(csv("duffing"), t -> t, x -> new double[] {x[0], x[1], 0.1}, u -> u));
    assertThat(
            fieldError(x -> model.field(new double[] {x[0], x[1], 0.1}, DAMPING.input(x)), DUFFING))
        .isLessThan(1e-5);
    assertThat(model.drift(new double[] {1, 1, 0.1})[2]).isZero();
  }

  @Test
  void jitterAndDroppedSamplesCostLittle() {
    Random random = new Random(2);
    List<Trajectory> runs =
        IntStream.range(0, 150)
            .mapToObj(
                i ->
                    record(
                        DUFFING,
                        sines(random, 1),
                        random.doubles(2, -2.5, 2.5).toArray(),
                        IntStream.range(0, 50)
                            .filter(k -> random.nextDouble() > 0.1)
                            .mapToDouble(k -> i + 0.02 * (k + 0.6 * random.nextDouble()))
                            .toArray()))
            .toList();
    assertThat(fieldError(Clmd.fit(Trajectories.of(runs)), DUFFING)).isLessThan(1e-5);
  }

  @Test
  void nothingIsIntegratedAcrossAGap() {
    Trajectories apart = csv("duffing");
    int size = (int) apart.sampleCount();
    Trajectory joined =
        Trajectory.of(
            Dense.tabulate(size, k -> 1.5 * Math.floorDiv(k, 21) + 0.05 * (k % 21)),
            IntStream.range(0, size)
                .mapToObj(k -> apart.get(k / 21).state(k % 21))
                .toArray(double[][]::new),
            IntStream.range(0, size)
                .mapToObj(k -> apart.get(k / 21).input(k % 21))
                .toArray(double[][]::new));
    assertThat(fieldError(Clmd.fit(Trajectories.of(joined)), DUFFING)).isLessThan(1e-5);
  }

  @Test
  void heldInputsAreIntegratedAsSteps() {
    Trajectories data =
        runs(
            DUFFING,
            200,
            2.5,
            random ->
                ControlLaw.recorded(
                    Prediction.grid(0, 1, 0.05),
                    Stream.generate(() -> new double[] {2 * random.nextGaussian()})
                        .limit(21)
                        .toArray(double[][]::new),
                    true));
    assertThat(fieldError(Clmd.fit(data.withHold()), DUFFING)).isLessThan(1e-4);
    assertThat(fieldError(Clmd.fit(data), DUFFING)).isGreaterThan(1e-2);
  }

  @Test
  void theStandardDeviationCoversTheErrorAndGrowsAwayFromTheData() {
    Trajectories clean = csv("duffing-wide");
    int covered = 0;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      AutoModel model =
          Clmd.fit(
              map(
                  clean,
                  t -> t,
                  x -> Dense.tabulate(2, i -> x[i] + 0.01 * random.nextGaussian()),
                  u -> u));
      for (double[] x : grid()) {
        double[] u = DAMPING.input(x);
        double[] deviations = model.standardDeviation(x, u);
        covered +=
            (int)
                IntStream.range(0, 2)
                    .filter(
                        i ->
                            Math.abs(model.field(x, u)[i] - DUFFING.field(x, u)[i])
                                < 2 * deviations[i])
                    .count();
        assertThat(deviations[1]).isLessThan(0.1);
      }
      assertThat(model.standardDeviation(new double[] {15, 0}, new double[1])[1]).isGreaterThan(10);
    }
    assertThat(covered / 810.0).isGreaterThan(0.85);
  }

  @Test
  void theHeldOutErrorFollowsTheNoise() {
    assertThat(auto("duffing-wide").heldOutError()[0]).isLessThan(1e-5);
    assertThat(auto("duffing-noisy").heldOutError()[0]).isBetween(0.005, 0.05);
  }

  @Test
  void theSpectrumHasTheTruePairFirstAndMarksTheSpurious() {
    Feedback law = Feedback.linear(new double[] {-1, 0});
    Spectrum spectrum = Clmd.fit(runs(LINEAR, 60, 1)).spectrum(law);
    assertThat(spectrum.eigenvalues().subList(0, 3))
        .anyMatch(v -> Math.hypot(v.re() + 0.25, v.im() - Math.sqrt(2.9375)) < 1e-6);
    assertThat(spectrum.residuals()[2]).isLessThan(1e-6);
    assertThat(spectrum.residuals()[spectrum.residuals().length - 1]).isGreaterThan(0.1);
    double[] x = {0.3, -0.4};
    assertClose(
        spectrum.predict(x, new double[] {0, 2}).finalState(),
        LINEAR.closeLoop(law).predict(x, 2, 1).finalState(),
        1e-4);
  }
}
