package org.clmd.nd4j.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.LINUX;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.io.TempDir;

/**
 * Apple silicon's OpenBLAS loads but has no LAPACKE symbols. This makes the like of it on Linux.
 */
class WithoutLapackTest {
  @TempDir Path folder;

  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      // Runs of dx/dt = −x.
      double[] times = IntStream.rangeClosed(0, 10).mapToDouble(k -> k / 20.0).toArray();
      Trajectories data =
          Trajectories.of(
              IntStream.rangeClosed(-10, 10)
                  .mapToObj(
                      r ->
                          Trajectory.of(
                              times,
                              Arrays.stream(times)
                                  .mapToObj(t -> new double[] {r / 10.0 * Math.exp(-t)})
                                  .toArray(double[][]::new)))
                  .toList());
      for (String name : List.of("lapack", "nd4j")) {
        Model model = Clmd.scldmd().rangeKernel(Kernels.exponential(5)).backend(name).fit(data);
        System.out.printf(
            Locale.ROOT,
            "%s gives %.3f with %s%n",
            name,
            model.drift(new double[] {0.5})[0],
            Plugins.backend(name).description());
      }
    }
  }

  @Test
  @EnabledOnOs(LINUX)
  void bothBackendsFallBackOnJavasDecompositionsAndSaySo() throws Exception {
    List<String> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(
          entry.matches(".*/openblas-[^/]*-linux-[^/]*\\.jar")
              ? withoutLapack(Path.of(entry))
              : entry);
    }
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dorg.bytedeco.javacpp.cachedir=" + folder.resolve("cache"),
                "-cp",
                String.join(File.pathSeparator, path),
                Probe.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output)
        .contains(
            "lapack gives -0.500 with no LAPACK",
            "nd4j gives -0.500 with no LAPACK",
            "the backend 'lapack' has no LAPACK");
  }

  private String withoutLapack(Path natives) throws IOException {
    Path copy = Files.copy(natives, folder.resolve("openblas.jar"));
    try (FileSystem jar = FileSystems.newFileSystem(copy);
        Stream<Path> entries = Files.walk(jar.getPath("/"))) {
      Path bindings =
          entries.filter(entry -> entry.endsWith("libjniopenblas.so")).findFirst().orElseThrow();
      Files.copy(
          bindings.resolveSibling("libjniopenblas_nolapack.so"),
          bindings,
          StandardCopyOption.REPLACE_EXISTING);
    }
    return copy.toString();
  }
}
