package org.clmd.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.clmd.testkit.QuadratureContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

class QuadraturesTest {
  @Nested
  @ParameterizedClass
  @CsvSource({"trapezoid, 2", "simpson, 4", "lagrange:4, 4", "lagrange:6, 6", "lagrange, 8"})
  class Contract extends QuadratureContract {
    @Parameter(0)
    String spec;

    @Parameter(1)
    int order;

    @Override
    protected Quadrature rule() {
      return Plugins.quadrature(spec);
    }

    @Override
    protected int order() {
      return order;
    }
  }

  @Test
  void simpsonHasTheTextbookWeights() {
    assertThat(Quadratures.simpson().weights(new double[] {0, 3, 6, 9, 12}))
        .containsExactly(new double[] {1, 4, 2, 4, 1}, within(1e-14));
  }

  @Test
  void aRuleWithOnlyWeightsStillHasSteps() {
    Quadrature plain = times -> Quadratures.trapezoid().weights(times);
    Quadrature.Stencil step = plain.steps(new double[] {0, 1, 3, 7}).get(2);
    assertThat(step.first()).isEqualTo(2);
    assertThat(step.weights()).containsExactly(2, 2);
  }

  @Test
  void theHighOrderRuleIsStableOnJitteredDroppedAndBunchedTimes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      double[] times =
          IntStream.range(0, 80)
              .filter(k -> random.nextDouble() > 0.2)
              .mapToDouble(k -> 0.02 * (k + 0.999 * random.nextDouble()))
              .toArray();
      times[20] = times[19] + 1e-9;
      double[] weights = Quadratures.lagrange(8).weights(times);
      double span = times[times.length - 1] - times[0];
      assertThat(Arrays.stream(weights).map(Math::abs).sum()).isLessThan(3 * span);
      assertThat(
              IntStream.range(0, times.length)
                  .mapToDouble(k -> weights[k] * Math.cos(times[k]))
                  .sum())
          .isCloseTo(Math.sin(times[times.length - 1]) - Math.sin(times[0]), within(1e-4));
    }
  }

  @Test
  void timesMustIncrease() {
    assertThatThrownBy(() -> Quadratures.simpson().weights(new double[] {0, 1, 1}))
        .hasMessageContaining("time 2");
  }
}
