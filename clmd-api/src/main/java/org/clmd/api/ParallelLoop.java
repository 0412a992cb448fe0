package org.clmd.api;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/**
 * One run of {@link Execution#forEach}: the caller and its helper threads draw tasks from a
 * counter.
 */
final class ParallelLoop {
  private final int count;
  private final IntConsumer task;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger done = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final List<Thread> helpers = new ArrayList<>();

  ParallelLoop(int count, IntConsumer task) {
    this.count = count;
    this.task = task;
  }

  void run(Execution execution) {
    execution.report(0);
    try {
      while (helpers.size() + 1 < Math.min(execution.threads(), count)) {
        Thread helper = new Thread(this::help, "clmd-worker");
        helper.setDaemon(true);
        helper.start();
        helpers.add(helper);
      }
      while (runNext()) {
        execution.report((double) done.get() / count);
      }
    } catch (Throwable e) {
      abort(e);
    }
    join();
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
    }
    execution.report(1);
  }

  private void help() {
    try {
      while (runNext()) {
        // Only the caller reports progress.
      }
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
    }
  }

  private boolean runNext() {
    int index = next.getAndIncrement();
    if (index >= count || failure.get() != null) {
      return false;
    }
    task.accept(index);
    done.incrementAndGet();
    return true;
  }

  private void abort(Throwable cause) {
    failure.compareAndSet(null, cause);
    helpers.forEach(Thread::interrupt);
  }

  private void join() {
    boolean interrupted = false;
    for (Thread helper : helpers) {
      while (helper.isAlive()) {
        if (failure.get() != null) {
          helper.interrupt();
        }
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
          abort(new CancellationException("interrupted"));
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
