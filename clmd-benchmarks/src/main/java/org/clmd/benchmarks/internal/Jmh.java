package org.clmd.benchmarks.internal;

import java.io.IOException;
import org.clmd.command.internal.KernelList;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** JMH's command line, mended for the parameters whose values hold commas, at which it splits. */
public final class Jmh {
  private Jmh() {}

  public static void main(String[] args)
      throws IOException, RunnerException, CommandLineOptionException {
    CommandLineOptions given = new CommandLineOptions(args);
    if (given.shouldHelp()
        || given.shouldList()
        || given.shouldListWithParams()
        || given.shouldListProfilers()
        || given.shouldListResultFormats()) {
      org.openjdk.jmh.Main.main(args);
      return;
    }
    ChainedOptionsBuilder options = new OptionsBuilder().parent(given);
    if (given.getParameter("kernel").hasValue()) {
      options.param(
          "kernel",
          KernelList.split(String.join(",", given.getParameter("kernel").get()))
              .toArray(String[]::new));
    }
    if (given.getParameter("columns").hasValue()) {
      options.param("columns", String.join(",", given.getParameter("columns").get()));
    }
    new Runner(options.build()).run();
  }
}
