package org.clmd.core.internal.propose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.Logs;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.refine.FreeRun;
import org.clmd.core.internal.refine.Span;
import org.clmd.core.model.Plant;
import org.junit.jupiter.api.Test;

class ProposalsTest {
  private static List<Proposal> ladder(Plant.Equations plant) {
    Trajectories data = Logs.seen(Logs.record(plant, 2, Logs.steps(1, 15), 1500, 0), 2, 1e-3, 2);
    return new Ladder(
            Sample.of(data.list(), Logs.frame(data), window -> 0, 1),
            Choices.NONE,
            Logs.BACKEND,
            Execution.serial())
        .climb();
  }

  @Test
  void aLinearPlantHasOneRung() {
    assertThat(ladder(Logs.OSCILLATOR))
        .singleElement()
        .matches(rung -> rung.estimate().structure().isLinear());
  }

  @Test
  void theSecondRungHasJustTheMonomialsOfAPolynomialPlant() {
    List<Proposal> rungs =
        ladder(
            (x, u, d) -> {
              d[0] = x[1];
              d[1] = -x[0] - x[1] - x[0] * x[0] * x[0] + (1 + 0.3 * x[1]) * u[0];
            });
    assertThat(rungs.get(0).estimate().structure().isLinear()).isTrue();
    assertThat(
            rungs
                .get(1)
                .estimate()
                .structure()
                .terms()
                .filter(term -> !term.isLinear())
                .map(term -> List.of(term.block(), term.channel())))
        .containsExactlyInAnyOrder(List.of(Monomial.of(0, 0, 0), 0), List.of(Monomial.of(1), 1));
  }

  @Test
  void kernelsCorrectAPolynomialThatIsNearlyRightAndReplaceOneThatIsNot() {
    for (double ripple : new double[] {0.003, 0.3}) {
      List<Proposal> rungs =
          ladder(
              (x, u, d) -> {
                d[0] = x[1];
                d[1] = -x[0] - x[1] - x[0] * x[0] * x[0] + ripple * Math.sin(5 * x[0]) + u[0];
              });
      Structure richest = rungs.get(rungs.size() - 1).estimate().structure();
      assertThat(richest.kernels()).isNotEmpty();
      assertThat(richest.terms().anyMatch(term -> term.block().equals(Monomial.of(0, 0, 0))))
          .isEqualTo(ripple < 0.1);
    }
  }

  @Test
  void aSubspaceFindsThePolesFromOneOutputInClosedLoop() {
    Logs.Input dither = Logs.steps(3, 4);
    Trajectories data =
        Logs.seen(
            Logs.record(Logs.OSCILLATOR, 2, (k, x) -> dither.at(k, x) - 3 * x[0], 3000, 0),
            1,
            1e-4,
            4);
    Subspace subspace =
        new Subspace(
            Grid.of(data.list(), Logs.frame(data), Logs.STEP, 1, new double[1]),
            20,
            false,
            Logs.BACKEND);
    Matrix a = Modes.of(subspace.realise(2), false, Logs.BACKEND).a();
    assertThat(new double[] {a.get(0, 0), Math.abs(a.get(0, 1))})
        .containsExactly(new double[] {-0.25, Math.sqrt(1.9375)}, within(0.01));
  }

  @Test
  void aDeadTimeIsGuessedToTheStep() {
    Trajectories data =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(5, 9), 1500, 370), 2, 1e-3, 6);
    assertThat(
            DeadTimes.guess(Grid.of(data.list(), Logs.frame(data), Logs.STEP, 1, new double[1]))[0])
        .isCloseTo(3.7, within(1e-9));
  }

  @Test
  void absorbingTheViewsLeavesThePlantAsItWas() {
    Trajectories data =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(7, 9), 200, 0), 1, 0, 0);
    Random random = new Random(8);
    Estimate lags = HiddenStates.lags(Logs.frame(data), 3, true);
    Views views =
        new Views(
            lags,
            Dense.tabulate(100, 3, (k, i) -> random.nextGaussian()),
            Choices.NONE,
            Logs.BACKEND);
    Estimate start =
        views.add(
            Views.Kind.KERNEL_AND_GAIN,
            Matrix.of(new double[] {1, 0.4, -0.3}, new double[] {0.2, -1, 0.5}),
            2);
    Estimate curved =
        start.withParameters(
            Arrays.stream(start.parameters())
                .map(weight -> weight + 0.05 * random.nextGaussian())
                .toArray());
    double[] before = outputs(curved, data);
    double[] linear = outputs(start, data);
    assertThat(
            IntStream.range(0, 200)
                .mapToDouble(k -> Math.abs(before[k] - linear[k]))
                .max()
                .orElseThrow())
        .isGreaterThan(1e-2);
    assertThat(outputs(Views.absorb(curved, Logs.BACKEND), data))
        .containsExactly(before, within(1e-4));
  }

  /** Returns the free run from the state 0, which a filter that trusts no reading keeps. */
  private static double[] outputs(Estimate estimate, Trajectories data) {
    Trajectory run = data.get(0).withMeasured(0, k -> k > 0);
    double[] outputs = new double[run.size()];
    new FreeRun(
            estimate.withNoise(new NoiseLevels(new double[3], new double[] {1e-10})),
            Span.of(new Window(run, 0, 199, 0, 199)))
        .run(0, 0, 199, (k, o, reading, predicted) -> outputs[k] = predicted);
    return outputs;
  }
}
