package org.clmd.core.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;
import org.clmd.core.internal.simd.Sweep;
import org.clmd.kernels.Kernels;
import org.clmd.testkit.BackendContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class JavaBackendTest {
  @Nested
  class AsChosen extends BackendContract {
    @Override
    protected LinearAlgebraBackend backend() {
      return Plugins.backend("java");
    }
  }

  @Nested
  class Scalar extends BackendContract {
    @Override
    protected LinearAlgebraBackend backend() {
      return new JavaBackend(new SimdChoice(new Loops(), "scalar"));
    }
  }

  /** The interface's default methods, on top of a delegate. */
  @Nested
  class Defaults extends BackendContract {
    @Override
    protected LinearAlgebraBackend backend() {
      LinearAlgebraBackend delegating = new DelegatingBackend(Plugins.backend("java")) {};
      return (LinearAlgebraBackend)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {LinearAlgebraBackend.class},
              (proxy, method, arguments) -> {
                try {
                  return method.isDefault()
                      ? InvocationHandler.invokeDefault(proxy, method, arguments)
                      : method.invoke(delegating, arguments);
                } catch (InvocationTargetException e) {
                  throw e.getTargetException();
                }
              });
    }
  }

  /** The build runs this with and without the vector flag, and says which it expects. */
  @Test
  void simdIsOnOrSaysWhyNot() {
    boolean expected = Boolean.parseBoolean(System.getProperty("expectSimd", "true"));
    assertThat(Plugins.backend("java").description())
        .contains(
            expected ? "SIMD on" : "SIMD off, because the JVM was started without --add-modules");
    assertThat(SimdChoice.CURRENT.loops().sweep(new Sweep.Shape(false, 2, 2, true)).isPresent())
        .isEqualTo(expected);
  }

  @Test
  void expIsAccurateOverItsWholeRange() {
    Matrix arguments =
        Dense.column(Dense.tabulate(2001, i -> -600 + 0.65 * i + 1e-3 * Math.sin(i)));
    WeightedSamples one = new WeightedSamples(Dense.row(1), Dense.row(1), new int[] {0, 1});
    double[] values =
        Plugins.backend("java")
            .integrals(Kernels.exponential(1), one, arguments, Execution.serial())
            .data();
    for (int i = 0; i < values.length; i++) {
      double x = arguments.get(i, 0);
      assertThat(values[i] / StrictMath.exp(x))
          .isCloseTo(1, within(Math.ulp(1.0) * (4 + Math.abs(x))));
    }
  }
}
