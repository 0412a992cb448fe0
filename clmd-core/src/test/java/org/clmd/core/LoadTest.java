package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.core.Fixtures.DAMPING;
import static org.clmd.core.Fixtures.DUFFING;
import static org.clmd.core.Fixtures.csv;
import static org.clmd.core.Fixtures.grid;
import static org.clmd.core.Fixtures.runs;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.clmd.api.Execution;
import org.clmd.api.Trajectories;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;

/** Threads, memory and cancellation. Other backends' modules run this too. */
class LoadTest {
  private static final Trajectories TINY = runs(DUFFING, 12, 1);
  private static final Estimator<?> PAPER =
      Clmd.scldmd().rangeKernel(Kernels.gaussian(2)).ridge(1e-6);
  private static final Estimator<?> AUTO = Clmd.auto().rank(8).lengthScales(2).ridge(1e-6);

  @Test
  void manyThreadsShareOneModelWithIdenticalResults() {
    for (Estimator<?> estimator : List.of(PAPER, AUTO)) {
      ClosedLoop loop = estimator.fit(TINY).closeLoop(DAMPING);
      Function<double[], String> run =
          x ->
              Arrays.toString(loop.predict(x, 1, 0.5).finalState())
                  + loop.plant().coverage().contains(x);
      assertThat(Execution.serial().withThreads(16).map(grid(), run))
          .isEqualTo(grid().stream().map(run).toList());
    }
  }

  @Test
  void aThousandFitsLeaveNoThreadsAndNoMemory() throws InterruptedException {
    WeakReference<Model> first = new WeakReference<>(PAPER.fit(TINY));
    AUTO.fit(TINY);
    int threads = Thread.activeCount();
    long heap = usedHeap();
    for (int i = 0; i < 1000; i++) {
      assertThat(
              (i % 4 == 0 ? AUTO : PAPER)
                  .threads(3)
                  .fit(TINY)
                  .closeLoop(DAMPING)
                  .field(new double[2]))
          .hasSize(2);
    }
    assertThat(Thread.activeCount()).isLessThanOrEqualTo(threads);
    assertThat(usedHeap() - heap).isLessThan(8 << 20);
    assertThat(first.get()).isNull();
  }

  /** What a cleaner thread releases after one collection is gone only after another. */
  private static long usedHeap() throws InterruptedException {
    ManagementFactory.getMemoryMXBean().gc();
    Thread.sleep(500);
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Test
  void anInterruptedFitStopsAtItsNextReport() {
    for (Estimator<?> estimator : List.of(PAPER, Clmd.auto())) {
      AtomicInteger reports = new AtomicInteger();
      Estimator<?> interrupted =
          estimator.progress(
              (stage, fraction) -> {
                if (reports.incrementAndGet() == 2) {
                  Thread.currentThread().interrupt();
                }
              });
      Trajectories data = csv("duffing");
      assertThatThrownBy(() -> interrupted.fit(data)).isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(reports).hasValue(2);
    }
  }

  @Test
  void evaluatingAFieldAllocatesNothing() {
    double[] x = {0.1, 0.2};
    double[] rate = new double[2];
    for (Estimator<?> estimator : List.of(PAPER, AUTO)) {
      ClosedLoop loop = estimator.fit(TINY).closeLoop(DAMPING);
      assertThat(Allocation.onceCompiled(() -> loop.field(x, rate))).isZero();
    }
  }
}
