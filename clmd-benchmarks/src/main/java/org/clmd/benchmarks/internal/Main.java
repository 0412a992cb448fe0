package org.clmd.benchmarks.internal;

import org.clmd.command.internal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code scripts/benchmark}. */
@Command(
    name = "benchmark",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    footer = "%nbenchmark jmh ... passes its arguments to JMH.",
    subcommands = {
      SpeedReport.class,
      GrowthReport.class,
      AccuracyReport.class,
      MeasuredReport.class,
      MpcReport.class,
      BandReport.class,
      LogWriter.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(Terminal.system().run(new Main(), args));
  }
}
