package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.StatUtils;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.io.internal.door.AtomicFile;
import picocli.CommandLine.Option;

/** A benchmark that prints Markdown tables, and keeps them in a file. */
abstract class Report implements Task {
  static final Path ROOT = Path.of(System.getProperty("clmd.root", "."));

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for tables, plots and generated data (default: target/benchmark).")
  Path folder = Path.of("target", "benchmark");

  @Option(
      names = "--smoke",
      description = "Run once on tiny data, to show that it works. The figures mean nothing.")
  boolean smoke;

  private final String name;
  private final StringBuilder text = new StringBuilder();
  private Consumer<String> printer = line -> {};

  Report(String name) {
    this.name = name;
  }

  abstract void measure() throws IOException;

  @Override
  public final void run(Terminal terminal) {
    printer = terminal::line;
    try {
      Files.createDirectories(folder);
      measure();
    } catch (IOException e) {
      throw new InvalidInputException("the benchmark failed: " + e.getMessage(), e);
    }
    AtomicFile.write(folder.resolve(name + ".md"), text.toString());
  }

  final void header(String... cells) {
    print("");
    row(cells);
    print("|" + " --- |".repeat(cells.length));
  }

  final void row(String... cells) {
    print("| " + String.join(" | ", cells) + " |");
  }

  private void print(String line) {
    text.append(line).append('\n');
    printer.accept(line);
  }

  static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  static String time(double seconds) {
    return seconds < 1e-3
        ? format("%.0f µs", 1e6 * seconds)
        : seconds < 1 ? format("%.1f ms", 1e3 * seconds) : format("%.2f s", seconds);
  }

  static String times(double ratio) {
    return format("%.2f×", ratio);
  }

  /** Returns the median time of several runs, in seconds. */
  static double medianTime(int repeats, Runnable work) {
    double[] seconds = new double[repeats];
    for (int i = 0; i < repeats; i++) {
      long start = System.nanoTime();
      work.run();
      seconds[i] = (System.nanoTime() - start) * 1e-9;
    }
    return StatUtils.percentile(seconds, 50);
  }
}
