package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExecutionTest {
  @Test
  void resultsKeepTheirOrder() {
    List<Integer> items = IntStream.range(0, 1000).boxed().toList();
    assertThat(Execution.serial().withThreads(8).map(items, i -> -i))
        .isEqualTo(items.stream().map(i -> -i).toList());
  }

  @Test
  void aFailureIsRethrownAfterEveryHelperHasEnded() {
    Set<Thread> workers = ConcurrentHashMap.newKeySet();
    assertThatThrownBy(
            () ->
                Execution.serial()
                    .withThreads(4)
                    .forEach(
                        100_000,
                        i -> {
                          workers.add(Thread.currentThread());
                          if (i == 50_000) {
                            throw new NumericalException("overflow");
                          }
                        }))
        .hasMessage("overflow");
    assertThat(workers).filteredOn(Thread::isAlive).isSubsetOf(Thread.currentThread());
  }
}
