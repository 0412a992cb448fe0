package org.clmd.core.internal.door;

import org.clmd.core.internal.simd.Priming;

/** What shortens the start of a command. */
public final class Startup {
  private Startup() {}

  /** Has the inner loops compiled in the background, if there is a core to spare. */
  public static void prime() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(Priming::run, "clmd-priming");
      thread.setDaemon(true);
      thread.start();
    }
  }
}
