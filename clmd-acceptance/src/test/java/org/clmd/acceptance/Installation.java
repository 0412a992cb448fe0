package org.clmd.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;

/** The archive, unpacked where a user might put it, and an empty folder to work in. */
record Installation(Path home, Path folder) {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  record Result(int status, String output) {}

  static Installation in(Path temporary) throws Exception {
    Installation installation =
        new Installation(
            Files.createDirectory(temporary.resolve("my tools")),
            Files.createDirectory(temporary.resolve("my work")));
    installation.ok(
        "tar -xzf '" + System.getProperty("archive") + "' --strip-components 1 -C '../my tools'");
    installation.ok("ln -s '../my tools/bin/clmd' '../my tools/data' .");
    return installation;
  }

  Result run(String script) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .merge("PATH", home.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Result(process.waitFor(), output);
  }

  String ok(String script) throws Exception {
    Result result = run(script);
    assertThat(result.status).as(script + "\n" + result.output).isZero();
    return result.output;
  }
}
