package org.clmd.benchmarks.internal;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.clmd.api.Trajectories;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Terminal;
import org.clmd.core.Clmd;
import org.clmd.io.DataReader;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import picocli.CommandLine;

/** The parameters that every fit has. Any takes a list, as in {@code -p states=2,4,8}. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public abstract class DataBenchmark {
  /**
   * The path of a file or folder, {@code duffing} or {@code two-link} from data/, or {@code chain}
   * with the four sizes below.
   */
  @Param("chain")
  public String data;

  /** The options of {@code clmd fit} that choose its columns and rows. */
  @Param("")
  public String columns;

  @Param("200")
  public int trajectories;

  @Param("51")
  public int samples;

  @Param("4")
  public int states;

  @Param("2")
  public int inputs;

  @Param("java")
  public String backend;

  @Param({"true", "false"})
  public String simd;

  @Param({"1", "2"})
  public int threads;

  /**
   * Call it first: each set of parameters has a JVM of its own, in which SIMD is not yet chosen.
   */
  final Trajectories load() {
    System.setProperty("clmd.simd", simd);
    if (data.equals("chain")) {
      return Datasets.chain(trajectories, samples, states, inputs);
    }
    ColumnOptions options =
        CommandLine.populateCommand(
            new ColumnOptions(),
            columns.isBlank() ? new String[0] : columns.strip().split("\\s+", -1));
    Trajectories runs =
        options
            .apply(DataReader.of(), Terminal.system())
            .read(
                data.matches("duffing|two-link")
                    ? Report.ROOT.resolve("data/" + data + ".csv")
                    : Path.of(data));
    return options.secondOrder() ? Clmd.secondOrder(runs) : runs;
  }
}
