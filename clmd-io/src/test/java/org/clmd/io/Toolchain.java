package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.clmd.core.model.Model;
import org.junit.jupiter.api.Assumptions;

/** Runs exported code. A missing tool skips its test, except in CI, which installs all three. */
record Toolchain(Export language, Path folder) {
  /**
   * Exports a model as {@code plant}, runs a program against it, and returns the numbers printed.
   */
  double[] numbers(Model model, String program) throws Exception {
    String output =
        switch (language) {
          case C -> {
            require("cc", "--version");
            language.write(model, folder.resolve("plant.c"));
            Files.writeString(
                folder.resolve("main.c"),
                """
                #include <stdio.h>
                #include "plant.c"
                static void show(const double *v, int n) { while (n--) printf("%%.17g ", *v++); }
                int main(void) { %s return 0; }
                """
                    .formatted(program));
            run(
                "cc",
                "-std=c99",
                "-pedantic",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-O1",
                "main.c",
                "-lm",
                "-o",
                "plant");
            yield run(folder.resolve("plant").toString());
          }
          case PYTHON -> {
            String python = System.getenv().getOrDefault("PYTHON", "python3");
            require(python, "-c", "import numpy");
            language.write(model, folder.resolve("plant.py"));
            yield run(
                python,
                "-B",
                "-c",
                "from plant import *\nshow = lambda v: print(*np.ravel(v))\n" + program);
          }
          case MATLAB -> {
            require("octave-cli", "--version");
            language.write(model, folder.resolve("plant.m"));
            yield run(
                "octave-cli", "--norc", "--eval", "show = @(v) printf('%.17g ', v);\n" + program);
          }
        };
    return Stream.of(output.strip().split("\\s+", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  /** Writes a vector in the language. */
  String vector(double... values) {
    String list = Arrays.toString(values).replaceAll("[\\[\\]]", "");
    return switch (language) {
      case C -> "(double[]){" + (list.isEmpty() ? "0" : list.replace("NaN", "NAN")) + "}";
      case PYTHON -> "[" + list.replace("NaN", "np.nan") + "]";
      case MATLAB -> "[" + list + "]";
    };
  }

  /** Returns the statement that prints the field. */
  String field(double[] x, double[] u) {
    String arguments = vector(x) + ", " + vector(u);
    return switch (language) {
      case C ->
          "{ double d[CLMD_STATES]; clmd_dynamics(" + arguments + ", d); show(d, CLMD_STATES); }\n";
      case PYTHON -> "show(clmd_dynamics(" + arguments + "))\n";
      case MATLAB -> "show(plant(" + arguments + "));\n";
    };
  }

  private String run(String... command) throws Exception {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    return output;
  }

  private void require(String... probe) throws Exception {
    try {
      run(probe);
    } catch (IOException | AssertionError e) {
      assertThat(System.getenv("CI")).as(probe[0] + " is missing in CI").isNull();
      Assumptions.abort(probe[0] + " is not installed");
    }
  }
}
