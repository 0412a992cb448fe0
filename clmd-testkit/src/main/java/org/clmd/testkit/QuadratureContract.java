package org.clmd.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.junit.jupiter.api.Test;

/** What every {@link Quadrature} with a provider must do, on irregular samples. */
public abstract class QuadratureContract {
  /** Creates the contract. */
  protected QuadratureContract() {}

  /** Returns the rule under test. */
  protected abstract Quadrature rule();

  /** Returns its order p: on a smooth function the error falls as the step to the power p. */
  protected abstract int order();

  /** Returns times over [2, 3] whose steps vary smoothly by a factor of two. */
  private static double[] times(int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> k / (count - 1.0))
        .map(s -> 2 + s * (2 + s) / 3)
        .toArray();
  }

  private double integral(double[] times, DoubleUnaryOperator function) {
    double[] weights = rule().weights(times);
    assertThat(weights).hasSameSizeAs(times);
    return IntStream.range(0, times.length)
        .mapToDouble(k -> weights[k] * function.applyAsDouble(times[k]))
        .sum();
  }

  @Test
  final void isExactOnLowDegreesDownToTwoSamples() {
    for (int count = 2; count < 16; count++) {
      assertThat(integral(times(count), t -> 1)).isCloseTo(1, within(1e-12));
      if (order() > 1) {
        assertThat(integral(times(count), t -> t)).isCloseTo(2.5, within(1e-12));
      }
    }
  }

  @Test
  final void hasItsOrderForOddAndEvenCounts() {
    // The higher the order, the steeper the function must be for the error to stand above rounding.
    double rate = order();
    DoubleUnaryOperator function = t -> rate * Math.exp(rate * (t - 3));
    double exact = -Math.expm1(-rate);
    for (int count : new int[] {41, 42}) {
      int finer = 2 * count - count % 2;
      double ratio =
          (integral(times(count), function) - exact) / (integral(times(finer), function) - exact);
      assertThat(Math.log(Math.abs(ratio)) / Math.log((finer - 1.0) / (count - 1)))
          .as("the order seen from " + count + " samples")
          .isGreaterThan(order() - 0.5);
    }
  }

  @Test
  final void stepsIntegrateConstantsAndSumToTheWeights() {
    for (int count = 2; count < 16; count++) {
      double[] times = times(count);
      List<Quadrature.Stencil> steps = rule().steps(times);
      assertThat(steps).hasSize(count - 1);
      Matrix sum = Matrix.zeros(1, count);
      for (int k = 0; k < steps.size(); k++) {
        double[] weights = steps.get(k).weights();
        assertThat(Arrays.stream(weights).sum()).isCloseTo(times[k + 1] - times[k], within(1e-12));
        for (int i = 0; i < weights.length; i++) {
          sum.data()[steps.get(k).first() + i] += weights[i];
        }
      }
      Plain.assertClose("the sum of the steps", sum, Matrix.of(rule().weights(times)), 1e-12);
    }
  }

  @Test
  final void doesNotDependOnTheOriginOrUnitOfTime() {
    double[] moved =
        Arrays.stream(rule().weights(Arrays.stream(times(14)).map(t -> 8 * t - 100).toArray()))
            .map(w -> w / 8)
            .toArray();
    Plain.assertClose("the weights", Matrix.of(moved), Matrix.of(rule().weights(times(14))), 1e-11);
  }

  @Test
  final void isRebuiltFromItsSpec() {
    assertThat(rule().spec()).as("the spec, which model files store").isPresent();
    assertThat(Plugins.quadrature(rule().spec().orElseThrow().toString()).weights(times(9)))
        .isEqualTo(rule().weights(times(9)));
  }
}
