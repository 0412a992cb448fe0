package org.clmd.command.internal;

import org.clmd.api.Execution;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The limit on threads, which every command takes and {@link Terminal} applies. */
public final class ThreadsOption {
  static final String NAME = "--threads";

  @Option(
      names = NAME,
      paramLabel = "N",
      order = 100,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Threads to use (default: one for each core).")
  @Nullable Integer count;

  /** Runs some work with this default in place of one thread for each core. */
  static void limit(@Nullable Integer count, Runnable work) {
    if (count == null) {
      work.run();
      return;
    }
    String property = "clmd.threads";
    int checked = Execution.serial().withThreads(count).threads();
    String before = System.setProperty(property, Integer.toString(checked));
    try {
      work.run();
    } finally {
      if (before == null) {
        System.clearProperty(property);
      } else {
        System.setProperty(property, before);
      }
    }
  }
}
