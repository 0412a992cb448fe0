package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.runs;

import java.util.List;
import java.util.Random;
import org.clmd.api.DifferentiableKernel;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Profile;
import org.clmd.api.Spec;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.clmd.testkit.KernelContract;
import org.junit.jupiter.api.Test;

class ComposedKernelsTest extends KernelContract {
  private static final String FORMULA =
      "(2*gaussian:1[1,3/0.5]+linear:4[2])*matern:3,1.5[1/2,2][1/3,3]";
  private static final double[] X = {0.3, -0.7, 0.2};
  private static final double[] Y = {-0.4, 0.5, 0.9};

  @Override
  protected Kernel kernel() {
    return Kernels.gaussian(1)
        .on(new int[] {0, 2}, new double[] {1, 0.5})
        .times(2)
        .plus(Kernels.linear(4).on(1))
        .times(
            Kernels.matern(3, 1.5)
                .on(new int[] {0, 1}, new double[] {2, 1})
                .on(new int[] {0, 2}, new double[] {3, 1}));
  }

  @Test
  void hasTheValueOfItsFormula() {
    double r = Math.hypot(0.7 / 6, 0.7);
    double expected = (2 * Math.exp(-0.49 - 1.96) - 0.35 / 4) * (1 + r) * Math.exp(-r);
    assertThat(kernel().value(X, Y)).isCloseTo(expected, within(1e-15));
    assertThat(kernel()).isInstanceOf(DifferentiableKernel.class).hasToString(FORMULA);
    assertThat(Plugins.kernel(FORMULA)).isEqualTo(kernel());
  }

  @Test
  void formulasAreReadAsPeopleWriteThem() {
    assertThat(Spec.parse(" Gaussian:1e+2 * 3 + linear:+2 + (linear+linear) "))
        .hasToString("3*gaussian:100+linear:2+(linear+linear)");
    for (String bad :
        List.of(
            "linear+",
            "(linear",
            "linear[0]",
            "linear[]",
            "linear[1/0]",
            "-1*linear",
            "2*3",
            "(".repeat(9999) + "linear" + ")".repeat(9999))) {
      assertThatThrownBy(() -> Plugins.kernel(bad)).isInstanceOf(InvalidInputException.class);
    }
    assertThatThrownBy(() -> Clmd.scldmd().rangeKernel(kernel()).fit(runs(DUFFING, 5, 1)))
        .hasMessageContaining("reads coordinate 3 of only 2");
  }

  private static double[] batch(Kernel kernel, double[] x, Matrix points) {
    WeightedSamples one = new WeightedSamples(Dense.row(x), Dense.row(1), new int[] {0, 1});
    return Plugins.backend("java").integrals(kernel, one, points, Execution.serial()).data();
  }

  @Test
  void batchesAgreeWithValuesEvenWithAnOpaquePart() {
    Kernel opaque = (x, y) -> Math.cos(x[0] - y[0]);
    Kernel mixed = kernel().plus(opaque.on(new int[] {2}, new double[] {0.3}).times(opaque));
    assertThat(mixed).isNotInstanceOf(DifferentiableKernel.class);
    assertThat(mixed.spec()).isEmpty();
    Matrix points = Matrix.wrap(37, 3, new Random(1).doubles(111, -1, 1).toArray());
    for (Kernel kernel : List.of(mixed, Kernels.gaussian(1).on(1), kernel().times(3))) {
      assertClose(
          batch(kernel, X, points), Dense.tabulate(37, q -> kernel.value(X, points.row(q))), 1e-14);
    }
  }

  @Test
  void powersOfEveryKindAgreeWithTheJdks() {
    double[] bases = Dense.tabulate(400, q -> q < 4 ? q - 2 : Math.pow(1.1, q - 200));
    for (double power : new double[] {0, -1, -0.5, 0.5, 2.5, -3.5, 0.3, -1.7, 30, -7}) {
      Profile profile = Profile.argument().power(power);
      double[] values =
          batch((DotProductKernel) () -> profile, new double[] {1}, Dense.column(bases));
      for (int q = 0; q < bases.length; q++) {
        double exact = Math.pow(bases[q], power);
        assertThat(values[q])
            .as("%s to the power %s", bases[q], power)
            .isCloseTo(exact, within(Double.isFinite(exact) ? 2e-14 * Math.abs(exact) : 0));
      }
    }
  }

  @Test
  void modelsWithComposedKernelsAreStoredAndDifferentiated() {
    Kernel kernel = Plugins.kernel("gaussian:4[1]*polynomial:2,1[2]+0.5*matern:9");
    double[] x = {0.3, -0.7};
    double[] u = {0.2};
    for (Estimator<?> estimator :
        List.of(Clmd.auto().kernel(kernel), Clmd.cldmd().rangeKernel(kernel).ridge(1e-9))) {
      Model model = estimator.fit(runs(DUFFING, 80, 1.5));
      assertClose(model.linearize(x, u).a(), DUFFING.linearize(x, u).a(), 0.05);
      Model read = Models.restore(Models.store(model), Plugins.backend(), Execution.serial());
      assertClose(read.field(x, u), model.field(x, u), 0);
    }
  }
}
