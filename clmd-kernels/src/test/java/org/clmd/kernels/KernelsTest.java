package org.clmd.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.VectorKernel;
import org.clmd.testkit.KernelContract;
import org.clmd.testkit.VectorKernelContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final double[] X = {1, 2};
  private static final double[] Y = {-2, 6};

  @Nested
  @ParameterizedClass
  @ValueSource(
      strings = {
        "exponential:5",
        "gaussian:1.5",
        "polynomial:2,3",
        "linear",
        "matern:2,0.5",
        "matern:2,1.5",
        "matern:2"
      })
  class Scalar extends KernelContract {
    @Parameter String spec;

    @Override
    protected Kernel kernel() {
      return Plugins.kernel(spec);
    }
  }

  @Nested
  @ParameterizedClass
  @ValueSource(ints = {0, 1, 2})
  class Vector extends VectorKernelContract {
    @Parameter int which;

    @Override
    protected VectorKernel kernel() {
      return List.of(
              VectorKernels.diagonal(Kernels.gaussian(1)),
              VectorKernels.diagonal(Kernels.gaussian(1), Kernels.exponential(3)),
              VectorKernels.separable(new double[][] {{1, 2}, {2, 4}}, Kernels.gaussian(2)))
          .get(which);
    }

    @Override
    protected int size() {
      return 2;
    }
  }

  @Test
  void valuesFollowTheFormulas() {
    assertThat(Kernels.exponential(5).value(X, Y)).isCloseTo(Math.exp(2), within(1e-14));
    assertThat(Kernels.gaussian(50).value(X, Y)).isCloseTo(Math.exp(-0.5), within(1e-15));
    assertThat(Kernels.polynomial(10, 3).value(X, Y)).isCloseTo(8, within(1e-14));
    assertThat(Kernels.linear(4).value(X, Y)).isEqualTo(2.5);
    assertThat(Kernels.matern(25, 0.5).value(X, Y)).isCloseTo(Math.exp(-1), within(1e-15));
    assertThat(Kernels.matern(75, 1.5).value(X, Y)).isCloseTo(2 * Math.exp(-1), within(1e-15));
    assertThat(Kernels.matern(125, 2.5).value(X, Y)).isCloseTo(7 * Math.exp(-1) / 3, within(1e-15));
  }

  @Test
  void equalDiagonalEntriesShareOneTerm() {
    assertThat(
            VectorKernels.diagonal(Kernels.gaussian(1), Kernels.gaussian(2), Kernels.gaussian(1))
                .terms(3))
        .hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gaussian:0|must be positive",
        "gaussian|gaussian:RHO",
        "gaussian:x|cannot read",
        "gaussian:NaN|finite",
        "matern:1,2|smoothness",
        "polynomial:1,2.5|DEGREE",
        "gauss:1|exponential, gaussian"
      })
  void badSpecsAreExplained(String spec, String message) {
    assertThatThrownBy(() -> Plugins.kernel(spec))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anIndefiniteCouplingIsRefused() {
    assertThatThrownBy(
            () -> VectorKernels.separable(new double[][] {{1, 2}, {2, 1}}, Kernels.linear(1)))
        .hasMessageContaining("positive semidefinite");
  }
}
