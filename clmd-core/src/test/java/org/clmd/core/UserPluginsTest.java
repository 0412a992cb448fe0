package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.assertClose;
import static org.clmd.core.Fixtures.runs;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Profile;
import org.clmd.api.Quadrature;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;
import org.clmd.api.Trajectories;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Specs;
import org.clmd.core.model.Model;
import org.clmd.core.model.ScldmdModel;
import org.clmd.kernels.Kernels;
import org.clmd.kernels.VectorKernels;
import org.junit.jupiter.api.Test;

/** Kernels and rules as users write them, the wrong ones included. */
@SuppressWarnings("UnnecessaryMethodReference") // It hides all but the one method.
class UserPluginsTest {
  private static final Trajectories DATA = runs(DUFFING, 12, 2);
  private static final Kernel GAUSSIAN = Kernels.gaussian(4);
  private static final PaperEstimator<ScldmdModel> PAPER =
      Clmd.scldmd().rangeKernel(GAUSSIAN).ridge(1e-4);
  private static final AutoEstimator AUTO = Clmd.auto().lengthScales(1).rank(20);
  private static final double[] X = {0.3, -0.7};
  private static final double[] U = {0.4};

  @Test
  void aKernelMayEvaluateAnotherModel() {
    Model inner = PAPER.fit(runs(DUFFING, 3, 1));
    Kernel plain = GAUSSIAN::value;
    Kernel nested = (x, y) -> 0 * inner.field(y, U)[0] + GAUSSIAN.value(x, y);
    assertClose(
        PAPER.rangeKernel(nested).fit(DATA).field(X, U),
        PAPER.rangeKernel(plain).fit(DATA).field(X, U),
        0);
  }

  @Test
  void aVectorKernelMaySetOnlyItsDiagonal() {
    VectorKernel diagonal =
        (x, y, value) -> {
          value.set(0, 0, GAUSSIAN.value(x, y));
          value.set(1, 1, GAUSSIAN.value(x, y));
        };
    VectorKernel full = VectorKernels.separable(new double[][] {{2, 1}, {1, 2}}, GAUSSIAN);
    Model model = PAPER.controlKernel(diagonal).fit(DATA);
    PAPER.controlKernel((VectorKernel) full::value).fit(DATA);
    assertClose(model.field(X, U), PAPER.fit(DATA).field(X, U), 1e-9);
  }

  @Test
  void indefiniteKernelsAreRefused() {
    Kernel thinPlate =
        (x, y) -> {
          double r = Math.hypot(x[0] - y[0], x[1] - y[1]);
          return r == 0 ? 0 : r * r * Math.log(r);
        };
    Kernel tanh = (x, y) -> Math.tanh(0.1 * Dense.dot(x, y) + 1);
    Kernel lopsided = (x, y) -> GAUSSIAN.value(x, y) * (2 + Math.sin(x[0]));
    for (Kernel kernel : List.of(thinPlate, tanh, lopsided)) {
      VectorKernel opaque = VectorKernels.diagonal(kernel)::value;
      for (Estimator<?> estimator :
          List.of(
              AUTO.kernel(kernel),
              PAPER.rangeKernel(kernel),
              PAPER.controlKernel(GAUSSIAN, kernel),
              PAPER.controlKernel(opaque))) {
        assertThatThrownBy(() -> estimator.fit(DATA))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("positive semidefinite");
      }
    }
  }

  @Test
  void anIndefiniteTermIsRefused() {
    VectorKernel kernel =
        new VectorKernel() {
          @Override
          public void value(double[] x, double[] y, Matrix value) {}

          @Override
          public List<Term> terms(int size) {
            return List.of(new Term(Matrix.wrap(2, 2, new double[] {1, 2, 2, 1}), GAUSSIAN));
          }
        };
    assertThatThrownBy(() -> PAPER.controlKernel(kernel).fit(DATA))
        .hasMessageContainingAll("positive semidefinite", "[[1.0, 2.0], [2.0, 1.0]]");
  }

  @Test
  void aRuleMustGiveOneWeightForEachTime() {
    for (int extra : new int[] {-1, 1}) {
      Quadrature rule = times -> Dense.tabulate(times.length + extra, k -> 1);
      for (Estimator<?> estimator : List.of(AUTO.quadrature(rule), PAPER.quadrature(rule))) {
        assertThatThrownBy(() -> estimator.fit(DATA))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("one for each time");
      }
    }
  }

  @Test
  void aRuleWithOnlyWeightsIsAsAccurateAsItsBuiltInTwin() {
    Trajectories data = runs(DUFFING, 100, 2.5);
    AutoEstimator cubic = Clmd.auto().kernel(Kernels.gaussian(1)).lengthScales(3).rank(80);
    for (String name : List.of("trapezoid", "simpson", "lagrange:4", "lagrange:8")) {
      Quadrature rule = Plugins.quadrature(name);
      assertThat(Fixtures.fieldError(cubic.quadrature(rule::weights).fit(data), DUFFING))
          .as(name)
          .isLessThan(3 * Fixtures.fieldError(cubic.quadrature(rule).fit(data), DUFFING));
    }
  }

  @Test
  void aFamilysWidthIsTunedWithTheRidge() {
    Trajectories data = runs(DUFFING, 80, 2.5);
    DoubleFunction<Kernel> quadratic =
        rho -> {
          Profile profile = Profile.argument().times(1 / rho).plus(1).power(-2);
          return (RadialKernel) () -> profile;
        };
    assertThat(Fixtures.fieldError(Clmd.scldmd().kernelFamily(quadratic).fit(data), DUFFING))
        .isLessThan(
            Fixtures.fieldError(Clmd.scldmd().rangeKernel(quadratic.apply(4)).fit(data), DUFFING)
                / 3);
    assertThat(Plugins.kernelFamily("matern:auto,1.5[1]+linear:2").apply(7))
        .hasToString("matern:7,1.5[1]+linear:2");
    assertThatThrownBy(() -> Plugins.kernelFamily("matern:1,auto"))
        .hasMessageContaining("parameter 2 is a width");
  }

  private record Mislabelled(String label) implements Kernel {
    @Override
    public double value(double[] x, double[] y) {
      return GAUSSIAN.value(x, y);
    }

    @Override
    public Optional<Spec> spec() {
      return Optional.of(Spec.parse(label));
    }
  }

  @Test
  void aSpecMustRebuildItsKernel() {
    for (String label : List.of("gaussian:4.001", "unheard-of:4")) {
      Kernel kernel = new Mislabelled(label);
      for (Estimator<?> estimator :
          List.of(AUTO.kernel(kernel), PAPER.rangeKernel(kernel), PAPER.controlKernel(kernel))) {
        FittedModel model = FittedModel.of(estimator.fit(DATA));
        assertThatThrownBy(model::archive).hasMessageContainingAll(label, "cannot be stored");
      }
    }
  }

  @Test
  void aPluginThatChangedSinceSavingIsRefused() {
    Matrix points = Matrix.of(X, new double[] {1, 2});
    Archive archive = new Archive();
    String spec = Specs.store(GAUSSIAN, points, archive);
    assertThat(Specs.kernel(spec, points, archive)).isEqualTo(GAUSSIAN);
    assertThatThrownBy(() -> Specs.kernel("gaussian:4.001", points, archive))
        .hasMessageContaining("other values here than when the model was saved");

    Specs.put(archive, "rule", Plugins.quadrature("simpson"));
    archive.put("rule", "trapezoid");
    assertThatThrownBy(() -> Specs.rule(archive, "rule")).hasMessageContaining("other values");
  }
}
