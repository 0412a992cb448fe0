package org.example.periodic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.clmd.api.Kernel;
import org.clmd.testkit.KernelContract;
import org.junit.jupiter.api.Test;

class PeriodicKernelTest extends KernelContract {
  @Override
  protected Kernel kernel() {
    return new PeriodicKernel(2, 1);
  }

  @Test
  void aFullTurnChangesNothing() {
    assertThat(kernel().value(new double[] {1 + 2 * Math.PI, 3}, new double[] {1, 3}))
        .isCloseTo(1, within(1e-15));
  }
}
