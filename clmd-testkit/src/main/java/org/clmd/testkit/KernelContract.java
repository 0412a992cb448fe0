package org.clmd.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import org.clmd.api.DifferentiableKernel;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.junit.jupiter.api.Test;

/** What every {@link Kernel} with a provider must do. */
public abstract class KernelContract {
  /** Creates the contract. */
  protected KernelContract() {}

  /** Returns the kernel under test. */
  protected abstract Kernel kernel();

  /** Returns the number of coordinates to test with, which are drawn from [−1, 1]. */
  protected int dimension() {
    return 3;
  }

  private Matrix table(Kernel kernel) {
    Matrix points = Plain.random(1, 40, dimension());
    return Plain.matrix(
        points.rows(), points.rows(), (i, j) -> kernel.value(points.row(i), points.row(j)));
  }

  @Test
  final void isSymmetricAndPositiveSemidefinite() {
    Plain.assertPositiveSemidefinite(table(kernel()));
  }

  @Test
  final void leavesItsArgumentsAlone() {
    Matrix points = Plain.random(2, 2, dimension());
    double[][] given = points.toArray();
    assertThat(kernel().value(given[0], given[1])).isFinite();
    assertThat(given).isDeepEqualTo(points.toArray());
  }

  @Test
  final void batchFormEqualsScalarForm() {
    Kernel kernel = kernel();
    if (kernel instanceof RadialKernel radial) {
      Profile profile = radial.profile();
      RadialKernel batch = () -> profile;
      Plain.assertClose("the radial profile", table(batch), table(kernel), 1e-13);
    }
    if (kernel instanceof DotProductKernel dot) {
      Profile profile = dot.profile();
      DotProductKernel batch = () -> profile;
      Plain.assertClose("the dot-product profile", table(batch), table(kernel), 1e-13);
    }
  }

  @Test
  final void anyGradientMatchesDifferences() {
    if (kernel() instanceof DifferentiableKernel kernel) {
      Matrix points = Plain.random(3, 20, dimension());
      double step = 1e-6;
      Matrix analytic =
          Plain.matrix(
              points.rows() - 1,
              dimension(),
              (p, i) -> {
                double[] gradient = new double[dimension()];
                kernel.gradient(points.row(p), points.row(p + 1), gradient);
                return gradient[i];
              });
      Matrix differences =
          Plain.matrix(
              points.rows() - 1,
              dimension(),
              (p, i) -> {
                double[] above = points.row(p);
                double[] below = points.row(p);
                above[i] += step;
                below[i] -= step;
                return (kernel.value(above, points.row(p + 1))
                        - kernel.value(below, points.row(p + 1)))
                    / (2 * step);
              });
      Plain.assertClose("the gradient", analytic, differences, 1e-6);
    }
  }

  @Test
  final void isRebuiltFromItsSpec() {
    assertThat(kernel().spec()).as("the spec, which model files store").isPresent();
    Plain.assertClose(
        "the rebuilt kernel",
        table(Plugins.kernel(kernel().spec().orElseThrow().toString())),
        table(kernel()),
        0);
  }
}
