package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.io.Samples.DATA;
import static org.clmd.io.Samples.REFERENCE;
import static org.clmd.io.Samples.models;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clmd.api.Kernel;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs the exported code. A missing tool skips its test, except in CI, which installs all three.
 */
class ExportTest {
  private static final Signals ODD =
      Signals.of(List.of("a*/ \"b\"\n\\", "%{ coding: ??/ θ"), List.of("'); exit(1) #\\"));
  private static final double[] X = {0.7, -1.2};

  @TempDir Path folder;

  private static List<Model> subjects() {
    Trajectories free = DataReader.of().inputs().read(REFERENCE);
    return Stream.concat(
            models(Trajectories.of(ODD, DATA.list())).stream(),
            Stream.of(
                Clmd.auto().rank(0).fit(free),
                Clmd.scldmd().rangeKernel(Kernels.exponential(5)).ridge(1e-2).fit(free)))
        .toList();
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

  private String evaluate(Export language, Model model) throws Exception {
    String u = model.signals().inputCount() == 0 ? "[]" : "[0.4]";
    return switch (language) {
      case C -> {
        require("cc", "--version");
        language.write(model, folder.resolve("plant.c"));
        Files.writeString(
            folder.resolve("main.c"),
            "#include <stdio.h>\nvoid clmd_dynamics(const double *, const double *, double *);\nint main(void) { double x[] = {0.7, -1.2}, u[] = {0.4}, d[2]; clmd_dynamics(x, u, d); printf(\"%.17g %.17g\", d[0], d[1]); return 0; }\n");
        run(
            "cc",
            "-std=c99",
            "-pedantic",
            "-Wall",
            "-Werror",
            "-O2",
            "plant.c",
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
            "from plant import clmd_dynamics as f; print(*f([0.7, -1.2], " + u + "))");
      }
      case MATLAB -> {
        require("octave-cli", "--version");
        language.write(model, folder.resolve("plant.m"));
        yield run(
            "octave-cli", "--norc", "--eval", "printf('%.17g ', plant([0.7, -1.2], " + u + "))");
      }
    };
  }

  @ParameterizedTest
  @EnumSource(Export.class)
  void theCodeMatchesJava(Export language) throws Exception {
    for (Model model : subjects()) {
      double[] actual =
          Stream.of(evaluate(language, model).strip().split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(actual)
          .containsExactly(
              model.field(X, Dense.tabulate(model.signals().inputCount(), j -> 0.4)), within(1e-9));
    }
  }

  @Test
  void aKernelThatIsCodeIsRefusedByName() {
    Kernel opaque =
        new Kernel() {
          @Override
          public double value(double[] x, double[] y) {
            return Math.cos(x[0] - y[0]);
          }

          @Override
          public Optional<Spec> spec() {
            return Optional.of(Spec.of("cosine", 1));
          }
        };
    assertThatThrownBy(() -> Export.C.source(Clmd.scldmd().rangeKernel(opaque).fit(DATA)))
        .hasMessageContaining("cosine:1 cannot be exported");
  }
}
