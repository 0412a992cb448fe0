package org.clmd.benchmarks.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;

/** Runs the NumPy baseline and the command line, each in a process of its own. */
final class Processes {
  /** The baseline's median times in seconds, and its field at (0.5, 0.5, ...). */
  record Baseline(double gram, double fit, List<Double> fieldAtHalves) {}

  private Processes() {}

  /** Runs SCLDMD in NumPy on one thread and on all, and returns the better of each time. */
  static Baseline numpy(Path data, Settings settings, int repeats) {
    return IntStream.of(1, Runtime.getRuntime().availableProcessors())
        .distinct()
        .mapToObj(
            threads ->
                new Gson()
                    .fromJson(
                        run(
                            Map.of(
                                "OPENBLAS_NUM_THREADS",
                                "" + threads,
                                "OMP_NUM_THREADS",
                                "" + threads),
                            System.getenv().getOrDefault("PYTHON", "python3"),
                            Report.ROOT.resolve("clmd-benchmarks/peers/numpy_scldmd.py"),
                            data,
                            settings.range(),
                            settings.control(),
                            settings.ridge(),
                            repeats),
                        Baseline.class))
        .reduce(
            (a, b) ->
                new Baseline(Math.min(a.gram, b.gram), Math.min(a.fit, b.fit), a.fieldAtHalves))
        .orElseThrow();
  }

  static void clmd(String heap, Object... args) {
    run(
        Map.of("JAVA_OPTS", "-Xmx" + heap),
        Stream.concat(Stream.of(Report.ROOT.resolve("clmd")), Stream.of(args)).toArray());
  }

  private static String run(Map<String, String> environment, Object... command) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .redirectErrorStream(true);
    builder.environment().putAll(environment);
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException(output);
      }
      return output;
    } catch (IOException | InterruptedException e) {
      throw new InvalidInputException(builder.command() + " failed: " + e.getMessage(), e);
    }
  }
}
