package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DAMPING;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.LINEAR;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.csv;
import static org.clmd.core.Fixtures.fieldError;
import static org.clmd.core.Fixtures.runs;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.paper.PaperFit;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.GramMatrix;
import org.clmd.core.model.GramMethod;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.ScldmdModel;
import org.clmd.core.model.SingularSpectrum;
import org.clmd.core.model.Spectrum;
import org.clmd.kernels.Kernels;
import org.clmd.kernels.VectorKernels;
import org.junit.jupiter.api.Test;

class PaperMethodsTest {
  private static final PaperEstimator<ScldmdModel> SCLDMD =
      Clmd.scldmd().rangeKernel(Kernels.exponential(5)).controlKernel(Kernels.exponential(6));
  private static final Trajectories SMALL = runs(DUFFING, 30, 2);
  private static final double[] X = {0.3, -0.7};

  @Test
  void bothReproduceTheDuffingExperiment() {
    assertThat(fieldError(SCLDMD.fit(csv("duffing")), DUFFING)).isLessThan(8e-4);
    assertThat(
            fieldError(
                Clmd.cldmd().rangeKernel(Kernels.exponential(5)).fit(csv("duffing")), DUFFING))
        .isLessThan(8e-4);
  }

  @Test
  void theSeriesIsChosenForTheDuffingDataAndLosesNoAccuracy() {
    for (String name : List.of("duffing", "duffing-noisy")) {
      ScldmdModel pairs = SCLDMD.gram(GramMethod.PAIRS).fit(csv(name));
      ScldmdModel series = SCLDMD.gram(GramMethod.SERIES).fit(csv(name));
      assertThat(fieldError(series, DUFFING)).isLessThan(1.05 * fieldError(pairs, DUFFING));
    }
    assertThat(SCLDMD.fit(csv("duffing")).summary().get("gram"))
        .contains("range: series of", "control: series of", "as fast as pairs");
  }

  @Test
  void crossValidationRescuesTheWideData() {
    assertThat(fieldError(SCLDMD.fit(csv("duffing-wide")), DUFFING)).isGreaterThan(3e-3);
    CldmdModel model = Clmd.cldmd().fit(csv("duffing-wide"));
    assertThat(fieldError(model, DUFFING)).isLessThan(1e-3);
    assertThat(model.summary().get("settings")).contains("cross-validation");
  }

  @Test
  void aLinearLoopsEigenvaluesAndPathAreRecovered() {
    Feedback law = Feedback.linear(new double[] {-1, 0});
    Spectrum spectrum =
        Clmd.cldmd()
            .rangeKernel(Kernels.linear(1))
            .controlKernel(Kernels.polynomial(1, 1))
            .fit(runs(LINEAR, 30, 1))
            .spectrum(law);
    assertThat(spectrum.eigenvalues())
        .hasSize(2)
        .allMatch(v -> Math.hypot(v.re() + 0.25, Math.abs(v.im()) - Math.sqrt(2.9375)) < 1e-4);
    assertThat(Arrays.stream(spectrum.residuals()).max().orElseThrow()).isLessThan(1e-4);
    assertClose(
        spectrum.predict(X, new double[] {1, 3}).finalState(),
        LINEAR.closeLoop(law).predict(X, 2, 1).finalState(),
        1e-3);
  }

  @Test
  void errorFallsAsTrajectoriesAreAdded() {
    double[] errors =
        IntStream.of(15, 45, 135)
            .mapToDouble(count -> fieldError(SCLDMD.fit(runs(DUFFING, count, 2.5)), DUFFING))
            .toArray();
    assertThat(errors[1]).isLessThan(errors[0] / 3);
    assertThat(errors[2]).isLessThan(errors[1] / 3);
  }

  @Test
  void gramMatricesAreSymmetricPositiveSemidefiniteAndInspectable() {
    ScldmdModel model = SCLDMD.fit(csv("duffing"));
    for (GramMatrix gram : List.of(model.rangeGram(), model.controlGram())) {
      Matrix matrix = Matrix.of(gram.toArray());
      assertThat(matrix.transpose().data()).isEqualTo(matrix.data());
      double[] values =
          Plugins.backend().symmetricEigen(matrix, Execution.serial()).values().data();
      assertThat(values[values.length - 1]).isGreaterThan(-1e-14 * values[0]);
      assertThat(gram.rank())
          .isEqualTo(
              (int) Arrays.stream(values).filter(v -> v > 225 * Math.ulp(values[0])).count());
      assertThat(gram.condition()).isGreaterThan(1e14);
    }
    assertThat(SCLDMD.cutoff(1e-6).fit(csv("duffing")).rangeGram().rank())
        .isLessThan(model.rangeGram().rank());
  }

  @Test
  void theTwoRidgesActApart() {
    ScldmdModel base = SCLDMD.ridge(1e-3, 1e-3).fit(SMALL);
    ScldmdModel other = SCLDMD.ridge(1e-3, 1).fit(SMALL);
    assertThat(other.drift(X)).isEqualTo(base.drift(X));
    assertThat(other.closeLoop(DAMPING).field(X)[1])
        .isNotCloseTo(base.closeLoop(DAMPING).field(X)[1], within(1e-3));
  }

  @Test
  void aUsersMatrixKernelAgreesWithTheSeparableOne() {
    VectorKernel separable =
        VectorKernels.separable(new double[][] {{2, 0.5}, {0.5, 1}}, Kernels.gaussian(3));
    VectorKernel opaque = (x, y, value) -> separable.value(x, y, value);
    ScldmdModel fast = SCLDMD.controlKernel(separable).ridge(1e-4).fit(SMALL);
    ScldmdModel slow = SCLDMD.controlKernel(opaque).ridge(1e-4).fit(SMALL);
    assertClose(slow.interaction(DAMPING), fast.interaction(DAMPING), 1e-12);
    assertClose(slow.closeLoop(DAMPING).field(X), fast.closeLoop(DAMPING).field(X), 1e-8);
    assertClose(
        slow.linearize(X, new double[] {1}).a(), fast.linearize(X, new double[] {1}).a(), 1e-6);
  }

  @Test
  void leftSingularFunctionsUseTheDomainKernel() {
    // Under the linear kernel, φ_j(x) is x · (D v_j), and D v_j is the mode.
    SingularSpectrum spectrum =
        SCLDMD.domainKernel(Kernels.linear(1)).ridge(1e-4).fit(SMALL).spectrum(DAMPING);
    assertClose(
        spectrum.leftFunctions(X), Dense.tabulate(30, j -> Dense.dot(X, spectrum.mode(j))), 1e-12);
  }

  @Test
  void plantsWithNoInputWork() {
    Plant free = Plant.of(Signals.of(2, 0), (x, u, d) -> LINEAR.field(x, new double[1], d));
    Trajectories data = runs(free, 60, 1);
    for (Model model : List.of(SCLDMD.fit(data), Clmd.cldmd().fit(data), Clmd.fit(data))) {
      assertClose(model.closeLoop(Feedback.none()).field(X), free.drift(X), 1e-3);
      assertThat(model.warnings()).isEmpty();
    }
  }

  @Test
  void heldInputsComeOutOfEachStepsIntegral() {
    // For dx/dt = u and a constant kernel, G_β is T² + (∫ u dt)², here 9 + (5 − 2·3)².
    Trajectories data =
        Trajectories.of(
                Trajectory.of(
                    new double[] {0, 1, 3},
                    new double[][] {{0}, {5}, {-1}},
                    new double[][] {{5}, {-3}, {99}}))
            .withHold();
    assertThat(Clmd.scldmd().rangeKernel((x, y) -> 1).fit(data).controlGram().toArray()[0][0])
        .isCloseTo(10, within(1e-12));
  }

  @Test
  void badInputNamesThePlaceAndTheRemedy() {
    double[][] two = {{1}, {2}};
    assertThatThrownBy(
            () -> Trajectory.of("A", new double[] {0, 1}, new double[][] {{1}, {Double.NaN}}, two))
        .hasMessageContainingAll("trajectory A, row 1", "state 1", "drop the row");
    assertThatThrownBy(() -> Trajectory.of("A", new double[] {1, 1}, two, two))
        .hasMessageContainingAll("trajectory A, row 1", "does not increase", "sort");
    assertThatThrownBy(() -> Trajectory.of(new double[] {0, 1, 2}, two, two))
        .hasMessageContaining("3 times, 2 state rows");
    assertThatThrownBy(() -> Trajectories.of(SMALL.get(0), Trajectory.of(new double[] {0, 1}, two)))
        .hasMessageContainingAll("trajectory 2", "same columns");
    assertThatThrownBy(() -> SCLDMD.fit(SMALL).closeLoop(x -> new double[2]))
        .hasMessageContaining("gives 2 inputs but the plant has 1");
    assertThatThrownBy(
            () ->
                SCLDMD
                    .controlKernel(Kernels.linear(1), Kernels.linear(1), Kernels.linear(1))
                    .fit(SMALL))
        .hasMessageContaining("give one, or 2");
    assertThatThrownBy(() -> SCLDMD.rangeKernel(Kernels.exponential(1e-3)).fit(SMALL))
        .isInstanceOf(NumericalException.class)
        .hasMessageContainingAll("exponential:0.001 overflows on trajectory", "raise its width");
    assertThatThrownBy(() -> SCLDMD.fit(Trajectories.of(Collections.nCopies(16_001, SMALL.get(0)))))
        .hasMessageContainingAll("16001 trajectories", "limit of 16000", "auto")
        .hasMessageNotContaining("-Xmx");
    assertThatThrownBy(() -> PaperFit.requireRoom(16_000, 2_000_000_000, SMALL.signals()))
        .hasMessageContainingAll("16000 trajectories", "-Xmx", "auto");
  }

  @Test
  void crossValidationIsNotFooledByAKernelNearOverflow() {
    Trajectories far =
        Fixtures.map(
            Fixtures.runs(Fixtures.LINEAR, 80, 1),
            t -> t,
            x -> new double[] {x[0] + 300, x[1]},
            u -> u);
    assertThat(Clmd.scldmd().fit(far).drift(new double[] {300.5, 0}))
        .containsExactly(new double[] {0, -1}, within(1e-3));
  }
}
