package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.clmd.io.Samples.DATA;
import static org.clmd.io.Samples.REFERENCE;
import static org.clmd.io.Samples.gzip;
import static org.clmd.io.Samples.models;
import static org.clmd.io.Samples.read;
import static org.clmd.io.Samples.workbook;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.clmd.api.ClmdException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sinks;

/** Seeded damage to each reader's input: the outcome is a result or one of our own errors. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
  private static final byte[] TELLING =
      "0159,;.-+eE\"\n\r\t #:()^*`\0\177".getBytes(StandardCharsets.US_ASCII);
  private static final DataReader READER = DataReader.of().warnings(warning -> {});

  private static byte[] mutate(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 1; edits--) {
      // Structure is mostly near the start.
      int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 400));
      int from = random.nextInt(bytes.length);
      switch (random.nextInt(12)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at + 1);
        case 1, 2 ->
            System.arraycopy(
                bytes, from, bytes, at, Math.min(30, bytes.length - Math.max(at, from)));
        case 3, 4, 5 -> bytes[at] = (byte) random.nextInt(256);
        default -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
      }
    }
    return bytes;
  }

  private static void survive(byte[] original, int trials, Consumer<byte[]> reader) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int refused = 0;
    for (int seed = 0; seed < trials; seed++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        reader.accept(mutate(original, new SplittableRandom(seed)));
      } catch (ClmdException e) {
        assertThat(e.getMessage())
            .as("seed " + seed)
            .isNotBlank()
            .doesNotContain("Exception", "java.");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("bytes allocated for seed " + seed)
          .isLessThan(200 << 20);
    }
    assertThat(refused).isPositive();
  }

  @Test
  void tables() throws IOException {
    String csv = String.join("\n", Files.readAllLines(REFERENCE).subList(0, 25));
    for (byte[] file :
        List.of(
            csv.getBytes(StandardCharsets.UTF_8),
            csv.replace(',', ';').replace('.', ',').getBytes(StandardCharsets.UTF_16),
            "t x1\n2024-01-01T00:00:01Z 1\n2024-01-01T00:00:02+00:00 2\n"
                .getBytes(StandardCharsets.UTF_8),
            gzip(csv.getBytes(StandardCharsets.UTF_8)),
            workbook(csv))) {
      survive(file, 500, bytes -> read(READER, bytes));
    }
  }

  @Test
  void matFiles(@TempDir Path folder) throws IOException {
    Path packed = REFERENCE.resolveSibling("trajectories.mat");
    Path plain = folder.resolve("plain.mat");
    try (var sink = Sinks.newStreamingFile(plain.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(0).writeMat(Mat5.readFromFile(packed.toFile()));
    }
    for (Path file : List.of(packed, plain)) {
      survive(Files.readAllBytes(file), 2000, bytes -> read(READER, bytes));
    }
  }

  @Test
  void textOfOtherForms() {
    for (String text :
        List.of(
            OtherFilesTest.SERIAL,
            OtherFilesTest.LABVIEW,
            "time,tag,value\n0,x1,0\n1,u1,5\n2,x1,2\n2,x1,3\n3,u1,6\n4,x1,4\n1,x1,1\n",
            "t,x1,u1\n01/02/2024 11:59:59 PM,1,2\n02/02/2024 12:00:00 AM,,\n13-Feb-24 1:00,2,\n14/02/2024,3,1\nEnd\n")) {
      survive(text.getBytes(StandardCharsets.UTF_8), 1000, bytes -> read(READER.hold(true), bytes));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "simulink.mat, level", "simulink-7.3.mat, level", "dspace.mat, level", "version-4.mat, x1",
    "dymola.mat, tank.level", "records.npy, x1", "named.npz, x", "plain.h5, x1"
  })
  void arrayFiles(String name, String state) throws IOException {
    survive(
        Files.readAllBytes(ArrayFilesTest.FOLDER.resolve(name)),
        400,
        bytes -> read(READER.states(state), bytes));
  }

  /** The checksum is mended after the damage, so that the checks behind it are reached. */
  @Test
  void modelFiles(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("plant.clmd");
    for (Model model : models(Trajectories.of(DATA.list().subList(0, 3)))) {
      ModelFile.save(model, file);
      survive(
          Files.readAllBytes(file),
          700,
          bytes -> {
            CRC32 checksum = new CRC32();
            int end = Math.max(0, bytes.length - 4);
            checksum.update(bytes, 0, end);
            try {
              Files.write(
                  file,
                  ByteBuffer.allocate(end + 4)
                      .put(bytes, 0, end)
                      .putInt((int) checksum.getValue())
                      .array());
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            Model loaded = ModelFile.load(file);
            assertThat(loaded.toString()).isNotEmpty();
            assertThat(Checks.finite(loaded.closeLoop(x -> new double[1]).field(new double[2])))
                .isTrue();
          });
    }
  }

  @Test
  void laws() {
    survive(
        "-5*(x1+`x2`)^2/max(1e-3, abs(sin(t)), .5); mod(x1, pi)".getBytes(StandardCharsets.UTF_8),
        5000,
        bytes ->
            assertThat(
                    Laws.parse(new String(bytes, StandardCharsets.UTF_8), Signals.of(2, 2))
                        .input(1, new double[2]))
                .hasSize(2));
  }
}
