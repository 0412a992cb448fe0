package org.clmd.core;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Counts what compiled code allocates. */
public final class Allocation {
  private Allocation() {}

  /**
   * Returns the bytes that a round of calls allocates. Vectors are objects until C2 compiles them,
   * so this waits for a round with no allocation.
   */
  public static long onceCompiled(Runnable call) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 1;
    for (int round = 0; round < 2000 && allocated > 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 1000; i++) {
        call.run();
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    return allocated;
  }
}
