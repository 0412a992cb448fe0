package org.clmd.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.examples.internal.Plants;
import org.clmd.examples.internal.Recorder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
  @TempDir Path temporary;

  @Test
  void itRunsFromAnyFolderWithSimdAndCompletion() throws Exception {
    Installation clmd = Installation.in(temporary);
    assertThat(clmd.ok("./clmd plugins")).contains("SIMD on").doesNotContain("WARNING");
    assertThat(clmd.ok("source '../my tools/completion/clmd.bash'; complete -p clmd"))
        .contains("_complete_clmd");
    assertThat(clmd.home().resolve("bin/clmd.cmd")).content().contains("org.clmd.cli.Main %*\r\n");
  }

  @Test
  void aFitTooBigForTheHeapIsRefusedWithTheRemedy() throws Exception {
    Installation.Result result =
        Installation.in(temporary)
            .run(
                """
        (echo trajectory,t,x1; for i in {1..4000}; do echo $i,0,$i; echo $i,1,0; done) |
          JAVA_OPTS=-Xmx128m clmd fit - --method scldmd -o big.clmd
        """);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.output()).startsWith("error: ").contains("4000 trajectories", "-Xmx");
  }

  @Test
  void aJarInThePlugInFolderIsUsedByNameAndItsModelsNeedIt() throws Exception {
    Installation clmd = Installation.in(temporary);
    Path jar =
        Files.copy(
            Installation.ROOT.resolve("clmd-examples/periodic-kernel/target/periodic-kernel.jar"),
            clmd.home().resolve("plugins/periodic-kernel.jar"));
    Trajectories swings =
        new Recorder(Plants.PENDULUM, 0.5, 0.05, 1, 3).record(Recorder.halton(150, 3, 2), 1);
    Files.write(
        clmd.folder().resolve("swings.csv"),
        swings.list().stream()
            .flatMap(
                run ->
                    IntStream.range(0, run.size())
                        .mapToObj(
                            k ->
                                run.name()
                                    + ","
                                    + run.time(k)
                                    + ","
                                    + run.state(k, 0)
                                    + ","
                                    + run.state(k, 1)
                                    + ","
                                    + run.input(k, 0)))
            .toList());
    clmd.ok(
        "clmd fit swings.csv --group 1 --time 2 --state 3,4 --input 5 --method scldmd --kernel periodic:50 -o angle.clmd");
    // The second angle is two turns away from any in the data.
    String eval =
        "printf 'x1,x2,u1\\n1,0,0\\n"
            + (1 + 4 * Math.PI)
            + ",0,0\\n' | clmd eval angle.clmd --at -";
    assertThat(
            clmd.ok(eval + " 2> /dev/null")
                .lines()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]))
                .toArray())
        .containsExactly(new double[] {-9.81 * Math.sin(1), -9.81 * Math.sin(1)}, within(0.01));
    assertThat(clmd.run("clmd export angle.clmd --to c -o angle.c").output())
        .contains("periodic:50,1 cannot be exported");
    Files.delete(jar);
    assertThat(clmd.run(eval).output()).contains("angle.clmd", "there is no kernel 'periodic'");
  }
}
