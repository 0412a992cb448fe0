package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.DATA;
import static org.clmd.io.Samples.models;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.io.internal.door.AtomicFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelFileTest {
  private static final Feedback LAW = Feedback.linear(new double[] {-2, -2});
  private static final double[] X = {0.5, -1};

  @TempDir Path folder;

  private Path saved(Model model) {
    Path file = folder.resolve("plant.clmd");
    ModelFile.save(model, file);
    return file;
  }

  @Test
  void everyMethodComesBackExactly() {
    for (Model model :
        Stream.concat(models(DATA).stream(), models(DATA.withHold()).stream()).toList()) {
      Model loaded = ModelFile.load(saved(model));
      assertThat(loaded.signals()).isEqualTo(model.signals());
      assertThat(loaded.summary()).isEqualTo(model.summary());
      assertThat(loaded.closeLoop(LAW).field(X)).isEqualTo(model.closeLoop(LAW).field(X));
      assertThat(loaded.coverage().samples()).isDeepEqualTo(model.coverage().samples());
      if (model instanceof AutoModel auto) {
        Trajectories more = Trajectories.of(model.signals(), DATA.list().subList(0, 3));
        assertThat(((AutoModel) loaded).update(more).drift(X))
            .isEqualTo(auto.update(more).drift(X));
      }
    }
  }

  @Test
  void damagedNewerAndForeignFilesAreRefusedByName() throws IOException {
    Path file = saved(models(DATA).get(0));
    byte[] good = Files.readAllBytes(file);
    byte[] flipped = good.clone();
    flipped[good.length / 2] ^= 1;
    byte[] newer = good.clone();
    newer[11] = 99;
    for (var bad :
        List.of(
            Map.entry(flipped, "damaged"),
            Map.entry(Arrays.copyOf(good, 999), "damaged"),
            Map.entry(newer, "format version 99"),
            Map.entry(new byte[0], "not a clmd model"))) {
      Files.write(file, bad.getKey());
      assertThatThrownBy(() -> ModelFile.load(file))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll("plant.clmd", bad.getValue());
    }
  }

  @Test
  void aFullDiskOrAnUnstorableKernelLeavesTheOldFileAlone() throws IOException {
    Path file = saved(models(DATA).get(1));
    byte[] before = Files.readAllBytes(file);
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file,
                    out -> {
                      out.write(new byte[200_000]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContainingAll("plant.clmd", "No space left");
    assertThatThrownBy(() -> saved(Clmd.scldmd().rangeKernel((x, y) -> 1).fit(DATA)))
        .hasMessageContaining("has no spec");
    assertThat(folder.toFile().list()).containsExactly("plant.clmd");
    assertThat(file).hasBinaryContent(before);
  }

  /** Begins to replace a file, says so, and waits to be killed. */
  static final class Victim {
    private Victim() {}

    public static void main(String[] args) {
      AtomicFile.write(
          Path.of(args[0]),
          out -> {
            out.write(new byte[200_000]);
            System.out.println("writing");
            out.write(System.in.read());
          });
    }
  }

  @Test
  void aKillDuringSaveLeavesTheOldFileAlone() throws Exception {
    Path file = saved(models(DATA).get(1));
    byte[] before = Files.readAllBytes(file);
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                file.toString())
            .start();
    assertThat(process.inputReader().readLine()).isEqualTo("writing");
    process.toHandle().destroyForcibly();
    assertThat(process.waitFor()).isNotZero();
    assertThat(file).hasBinaryContent(before);
  }
}
