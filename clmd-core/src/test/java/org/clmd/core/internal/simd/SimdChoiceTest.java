package org.clmd.core.internal.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimdChoiceTest {
  public static void main(String[] args) {
    System.out.print(SimdChoice.CURRENT.description());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:-UseFMA", "-XX:TieredStopAtLevel=3", "-XX:-Inline", "-Xint"})
  void simdIsOffWhereItWouldBeEmulated(String option) throws IOException {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                option,
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(new String(java.getInputStream().readAllBytes(), UTF_8))
        .startsWith("SIMD off, because the JVM");
  }
}
