package org.clmd.cli;

import org.clmd.cli.internal.Commands;
import org.clmd.command.internal.Terminal;

/** The entry point of {@code clmd}. */
public final class Main {
  private Main() {}

  /**
   * Runs one command, and exits with 0 if done, 2 for bad usage or input, or 3 for a numerical
   * failure.
   */
  public static void main(String[] args) {
    System.exit(Terminal.system().run(Commands.toRun(args), args));
  }
}
