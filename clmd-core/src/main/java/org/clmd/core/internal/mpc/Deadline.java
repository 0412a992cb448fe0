package org.clmd.core.internal.mpc;

import java.util.concurrent.CancellationException;

/** The time by which a step must answer. */
public final class Deadline {
  private final long allowed;
  private long began;
  private boolean missed;

  /** Takes the nanoseconds that each step may use, or {@link Long#MAX_VALUE}. */
  public Deadline(long allowed) {
    this.allowed = allowed;
  }

  public void begin() {
    began = allowed == Long.MAX_VALUE ? 0 : System.nanoTime();
    missed = false;
  }

  /**
   * Returns whether work must stop.
   *
   * @throws CancellationException if this thread is interrupted
   */
  boolean passed() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the controller was interrupted");
    }
    missed = missed || (allowed != Long.MAX_VALUE && System.nanoTime() - began >= allowed);
    return missed;
  }

  /** Returns whether any work of this step was stopped. */
  public boolean missed() {
    return missed;
  }
}
