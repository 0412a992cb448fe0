package org.clmd.benchmarks.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.clmd.api.Trajectories;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.examples.internal.Plants;
import org.clmd.io.internal.door.AtomicFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "log",
    description = "Writes a large CSV log of the Duffing oscillator, for the run on Spark.")
final class LogWriter implements Task {
  private static final int BATCH = 1000;

  @Parameters(index = "0", paramLabel = "ROWS", description = "The least number of rows.")
  private long rows;

  @Parameters(index = "1", paramLabel = "FILE")
  private Path path = Path.of("");

  @Override
  public void run(Terminal terminal) {
    AtomicFile.write(
        path,
        stream -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
          out.write(Datasets.header(Plants.DUFFING.signals()));
          long written = 0;
          for (int seed = 1; written < rows; seed++) {
            Trajectories batch = Datasets.duffing(BATCH, seed);
            Datasets.write(batch, seed + "-", out);
            written += batch.sampleCount();
          }
          out.flush();
        });
  }
}
