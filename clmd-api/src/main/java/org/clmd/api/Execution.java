package org.clmd.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** How work runs: on how many threads, and who hears of its progress. No thread outlives a call. */
public final class Execution {
  private static final int MAX_THREADS = 4096;

  private final int threads;
  private final Progress progress;
  private final String stage;

  private Execution(int threads, Progress progress, String stage) {
    this.threads = threads;
    this.progress = progress;
    this.stage = stage;
  }

  /**
   * Returns silent execution on as many threads as the system property {@code clmd.threads} says,
   * or else on every core.
   *
   * @throws InvalidInputException if the property is not a number from 1 to 4096
   */
  public static Execution parallel() {
    String count = System.getProperty("clmd.threads");
    if (count != null && !count.matches("-?\\d{1,9}")) {
      throw new InvalidInputException("clmd.threads must be a whole number, not '" + count + "'");
    }
    return serial()
        .withThreads(
            count == null ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(count));
  }

  /** Returns silent execution on the calling thread. */
  public static Execution serial() {
    return new Execution(1, (stage, fraction) -> {}, "working");
  }

  /**
   * Returns a copy that uses this many threads, the caller's included.
   *
   * @throws InvalidInputException unless the count is from 1 to 4096
   */
  public Execution withThreads(int count) {
    if (count < 1 || count > MAX_THREADS) {
      throw new InvalidInputException(
          "threads must be from 1 to " + MAX_THREADS + ", not " + count);
    }
    return new Execution(count, progress, stage);
  }

  /** Returns a copy that reports to this listener. */
  public Execution withProgress(Progress listener) {
    return new Execution(threads, listener, stage);
  }

  /** Returns a copy that reports under this name. */
  public Execution withStage(String name) {
    return new Execution(threads, progress, name);
  }

  /** Returns the number of threads. */
  public int threads() {
    return threads;
  }

  /**
   * Reports the fraction of the stage that is done.
   *
   * @throws CancellationException if this thread is interrupted, which it stays
   */
  public void report(double fraction) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    progress.update(stage, fraction);
  }

  /**
   * Runs tasks 0 to count − 1, started in that order, and reports after each. The first failure
   * interrupts the others and is rethrown.
   *
   * @throws CancellationException if this thread is interrupted, which it stays
   */
  public void forEach(int count, IntConsumer task) {
    new ParallelLoop(count, task).run(this);
  }

  /**
   * Applies a function to each item as {@link #forEach} would, and returns the results in order.
   */
  public <T, R> List<R> map(List<T> items, Function<T, R> function) {
    List<R> results =
        Collections.synchronizedList(new ArrayList<>(Collections.nCopies(items.size(), null)));
    forEach(items.size(), i -> results.set(i, function.apply(items.get(i))));
    return List.copyOf(results);
  }
}
