package org.clmd.core.internal.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.Logs;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.propose.Choices;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.internal.propose.InputCurves;
import org.clmd.core.internal.propose.Views;
import org.junit.jupiter.api.Test;

class RefinerTest {
  /** The derivatives that a pass gathers must be those of a replay under its gains. */
  private static void assertExactDerivatives(Estimate estimate, Trajectory run) {
    Pass pass =
        new Pass(
            estimate,
            List.of(Span.of(new Window(run, 20, 119, 20, 119))),
            1,
            Pass.Purpose.STEP,
            true,
            Logs.BACKEND);
    Gains gains = pass.gains.get(0);
    int width = estimate.parameters().length;
    double[] gradient =
        estimate.structure().orthonormal(Dense.row(Replay.errors(estimate, gains, -1))).data();
    for (int j = 0; j < width; j++) {
      int column = j;
      DoubleUnaryOperator cost =
          nudge ->
              Replay.errors(
                  estimate.withParameters(
                      Dense.tabulate(
                          width, i -> estimate.parameters()[i] + (i == column ? nudge : 0))),
                  gains,
                  -1)[width];
      double slope = (cost.applyAsDouble(1e-6) - cost.applyAsDouble(-1e-6)) / 2e-6;
      // A dead time's own slope is a forward difference over a hundredth of a step.
      double share = j < estimate.structure().delayColumn() ? 1e-3 : 3e-2;
      assertThat(-2 * gradient[j])
          .as("parameter %d", j)
          .isCloseTo(slope, within(share * (1 + Math.abs(slope))));
    }
  }

  private static Estimate scattered(Estimate estimate, Trajectories data, double delay) {
    Structure structure = estimate.structure();
    Estimate shaped =
        estimate.in(
            structure
                .withCurves(InputCurves.about(data.list(), structure.frame(), false))
                .withDelays(new double[] {delay}, true));
    Random random = new Random(1);
    return shaped.withParameters(
        Arrays.stream(shaped.parameters())
            .map(weight -> weight + 0.02 * random.nextGaussian())
            .toArray());
  }

  @Test
  void derivativesAreExactForMeasuredStatesWithAnAngleACurveAndADeadTime() {
    Trajectories data =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 7), 120, 0), 2, 0.01, 2);
    Frame frame = Logs.frame(data).withAngles(new Angles(new double[] {2 * Math.PI, 0}));
    Matrix centres = frame.lift(Dense.tabulate(120, 2, data.get(0)::state));
    KernelBlock kernel =
        KernelBlock.choose(Plugins.kernel("gaussian:1"), new double[] {1, 2, 1}, 6, centres);
    Equation rate =
        Equation.linear(new int[] {0, 1, 2}, new int[] {0})
            .plus(
                List.of(
                    new Equation.Term(Monomial.of(1, 1, 2), 0, 1),
                    new Equation.Term(kernel, 1, 2)));
    Estimate estimate =
        Logs.linear(Logs.frame(data), 0, 0, 1, 0, 0, -2, -0.5, 1)
            .in(Structure.measured(frame, List.of(rate, rate)));
    assertExactDerivatives(scattered(estimate, data, 0.25), data.get(0));
  }

  @Test
  void derivativesAreExactForHiddenStatesWithViewsAndASmoothInput() {
    Trajectories held =
        Logs.seen(Logs.record(Logs.OSCILLATOR, 2, (k, x) -> Math.sin(0.2 * k), 120, 0), 2, 0.01, 3);
    Trajectories data = Trajectories.of(held.get(0).withMeasured(1, k -> k % 2 == 0));
    Random random = new Random(4);
    Views views =
        new Views(
            HiddenStates.lags(Logs.frame(data), 3, true),
            Dense.tabulate(60, 3, (k, i) -> random.nextGaussian()),
            new Choices(null, 4, null, null),
            Logs.BACKEND);
    assertExactDerivatives(
        scattered(views.add(Views.Kind.KERNEL_AND_GAIN, views.all(), 2), data, 0.33), data.get(0));
  }

  @Test
  void anUnstablePlantIsFoundFromItsClosedLoop() {
    Logs.Input dither = Logs.steps(5, 8);
    Log log =
        Logs.log(
            Logs.seen(
                Logs.record(
                    (x, u, d) -> d[0] = 2 * x[0] + u[0],
                    1,
                    (k, x) -> dither.at(k, x) - 5 * x[0],
                    2000,
                    0),
                1,
                0.02,
                6));
    Estimate found =
        log.refiner(log.spans(false, 2000))
            .byLikelihood(Logs.linear(log.frame(), 0.3, -1, 0.2), 20)
            .estimate();
    assertThat(found.parameters()).containsExactly(new double[] {0, 2, 1}, within(0.03));
  }

  @Test
  void theLikelihoodTellsProcessNoiseFromSensorNoise() {
    Random random = new Random(7);
    double[][] x = new double[4000][1];
    double decay = Math.exp(-0.5 * Logs.STEP);
    for (int k = 1; k < x.length; k++) {
      // The exact steps of dx = -0.5 x dt + 0.2 dW.
      x[k][0] = decay * x[k - 1][0] + Math.sqrt(0.04 * (1 - decay * decay)) * random.nextGaussian();
    }
    Log log =
        Logs.log(
            Logs.seen(
                Trajectory.of(Dense.tabulate(4000, k -> k * Logs.STEP), x, new double[4000][1]),
                1,
                0.1,
                8));
    NoiseLevels noise =
        log.refiner(log.spans(false, 4000)).noise(Logs.linear(log.frame(), 0, -0.5, 0), 20);
    assertThat(noise.process()[0]).isCloseTo(0.04, withinPercentage(15));
    assertThat(noise.sensors()[0]).isCloseTo(0.01, withinPercentage(10));
  }
}
