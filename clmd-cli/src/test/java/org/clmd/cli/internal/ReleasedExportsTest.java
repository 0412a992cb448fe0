package org.clmd.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Released models still export, and the code gives what the release's own {@code eval} gave. */
class ReleasedExportsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"format-1", "format-1-second-order", "format-1-plug-in"})
  void theExportedCodeGivesTheReleasedField(String name) throws Exception {
    assumeTrue(System.getenv("CI") != null || run("command -v gcc || true").contains("gcc"));
    Path folder = Path.of("src/test/released", name);
    Run.ok("export", folder.resolve("auto.clmd"), "--to c -o", scratch.resolve("plant.c"));
    Files.writeString(
        scratch.resolve("main.c"),
        """
        #include <stdio.h>
        #include "plant.c"
        int main(void) {
          double point[] = {%s}, dx[CLMD_STATES];
          clmd_dynamics(point, point + CLMD_STATES, dx);
          printf("%%.17g,%%.17g", dx[0], dx[1]);
        }
        """
            .formatted(Files.readAllLines(folder.resolve("points.csv")).get(1)));
    List<String> transcript = Files.readAllLines(folder.resolve("transcript.txt"));
    String released =
        transcript.get(transcript.indexOf("$ clmd eval auto.clmd --at points.csv") + 2);
    assertThat(numbers(run("gcc -std=c99 main.c -lm -o main && ./main")))
        .containsExactly(numbers(released), within(1e-8));
  }

  private static double[] numbers(String row) {
    return Stream.of(row.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private String run(String script) throws Exception {
    Process process =
        new ProcessBuilder("sh", "-c", script)
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
