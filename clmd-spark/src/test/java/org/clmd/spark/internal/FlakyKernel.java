package org.clmd.spark.internal;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.clmd.api.Kernel;
import org.clmd.api.KernelProvider;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;
import org.clmd.kernels.Kernels;

/** A plug-in whose first evaluation in the first attempt at each stage's second task fails. */
public final class FlakyKernel implements KernelProvider {
  static final AtomicInteger FAILURES = new AtomicInteger();

  @Override
  public String name() {
    return "flaky";
  }

  @Override
  public String description() {
    return "a Gaussian that makes tasks fail once";
  }

  @Override
  public Kernel create(double... parameters) {
    return new RadialKernel() {
      @Override
      public Profile profile() {
        TaskContext task = TaskContext.get();
        if (task != null && task.partitionId() == 1 && task.attemptNumber() == 0) {
          FAILURES.incrementAndGet();
          throw new IllegalStateException("the task is lost");
        }
        return Kernels.gaussian(2).profile();
      }

      @Override
      public Optional<Spec> spec() {
        return Optional.of(Spec.of("flaky"));
      }
    };
  }
}
