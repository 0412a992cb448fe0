package org.clmd.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.VectorKernel;
import org.junit.jupiter.api.Test;

/** What every {@link VectorKernel} with a provider must do. */
public abstract class VectorKernelContract {
  private static final Matrix POINTS = Plain.random(1, 12, 2);

  /** Creates the contract. */
  protected VectorKernelContract() {}

  /** Returns the kernel under test, which is given points of two coordinates. */
  protected abstract VectorKernel kernel();

  /** Returns its size, m + 1. */
  protected abstract int size();

  private Matrix table(VectorKernel kernel) {
    int size = size();
    return Plain.matrix(
        POINTS.rows() * size,
        POINTS.rows() * size,
        (i, j) -> {
          // An entry that the kernel does not set stays NaN, and fails.
          Matrix value = Plain.matrix(size, size, (a, b) -> Double.NaN);
          kernel.value(POINTS.row(i / size), POINTS.row(j / size), value);
          return value.get(i % size, j % size);
        });
  }

  @Test
  final void isSymmetricAndPositiveSemidefinite() {
    Plain.assertPositiveSemidefinite(table(kernel()));
  }

  @Test
  final void anyTermsSumToTheKernel() {
    int size = size();
    List<VectorKernel.Term> terms = kernel().terms(size);
    if (!terms.isEmpty()) {
      terms.forEach(term -> Plain.assertPositiveSemidefinite(term.coupling()));
      Matrix sum =
          Plain.matrix(
              POINTS.rows() * size,
              POINTS.rows() * size,
              (i, j) ->
                  terms.stream()
                      .mapToDouble(
                          t ->
                              t.coupling().get(i % size, j % size)
                                  * t.kernel().value(POINTS.row(i / size), POINTS.row(j / size)))
                      .sum());
      Plain.assertClose("the sum of the terms", sum, table(kernel()), 1e-13);
    }
  }

  @Test
  final void isRebuiltFromItsSpec() {
    assertThat(kernel().spec()).as("the spec, which model files store").isPresent();
    Plain.assertClose(
        "the rebuilt kernel",
        table(Plugins.vectorKernel(kernel().spec().orElseThrow().toString(), kernel().kernels())),
        table(kernel()),
        0);
  }
}
