package org.clmd.cli;

import org.clmd.cli.internal.Commands;
import org.clmd.command.internal.Terminal;
import org.clmd.core.internal.door.Startup;

/** The entry point of {@code clmd}. */
public final class Main {
  private Main() {}

  /**
   * Runs one command, and exits with 0 if done, 2 for bad usage or input, or 3 for a numerical
   * failure.
   */
  public static void main(String[] args) {
    // A lone argument asks for help, or the like.
    if (args.length > 1) {
      Startup.prime();
    }
    System.exit(Terminal.system().run(Commands.toRun(args), args));
  }
}
