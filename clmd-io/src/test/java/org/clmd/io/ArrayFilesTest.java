package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.flat;
import static org.clmd.io.Samples.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;

/** Files that other programs wrote; see write.py beside them. */
class ArrayFilesTest {
  static final Path FOLDER = Path.of("src/test/resources/arrays");

  private final List<String> warnings = new ArrayList<>();
  private final DataReader reader = DataReader.of().hold(true).warnings(warnings::add);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simulink.mat||out.signals(1).values|out.signals(2).values",
        "simulink.mat||level|valve",
        "simulink.mat|parts{1}|parts{2}.x|parts{3}",
        "simulink-7.3.mat||out.signals(1).values|out.signals(2).values",
        "simulink-7.3.mat||level|valve",
        "simulink-7.3.mat|parts{1}|parts{2}.x|parts{3}",
        "version-4.mat|||",
        "dymola.mat||tank.level|valve[1,2]",
        "modelica-normal.mat||tank.level|valve[1,2]",
        "rows.npy|1|2|3",
        "fortran.npy|1|2|3",
        "records.npy|||",
        "named.npz|||",
        "plain.h5|||"
      })
  void everyFileGivesTheSameRun(String file, String time, String state, String input) {
    DataReader chosen = state == null ? reader : reader.states(state).inputs(input);
    assertThat(flat((time == null ? chosen : chosen.time(time)).read(FOLDER.resolve(file))))
        .isEqualTo(
            "[[0.0[1.5][200.0], 0.25[1.25][200.0], 0.5[1.0][7.0], 0.75[0.75][7.0], 1.0[0.5][7.0], 1.25[0.25][0.0]]]");
  }

  @Test
  void theRastersOfACaptureAreJoined() {
    Trajectory run =
        reader.states("run.Y(1).Data").inputs("valve").read(FOLDER.resolve("dspace.mat")).get(0);
    assertThat(run.size()).isEqualTo(11);
    for (int k = 0; k < run.size(); k++) {
      assertThat(run.time(k)).isEqualTo(k / 8.0);
      assertThat(run.state(k, 0)).isEqualTo(1.5 - k / 8.0);
      assertThat(run.measured(k, 0)).isEqualTo(k % 2 == 0);
    }
  }

  @Test
  void aModelicaConstantServesAsAnInput() {
    assertThat(
            reader
                .states("der(tank.level)")
                .inputs("area")
                .read(FOLDER.resolve("dymola.mat"))
                .get(0)
                .input(4))
        .containsExactly(3);
  }

  @ParameterizedTest
  @CsvSource({
    "simulink.mat, links (sparse)",
    "simulink.mat, spectrum (complex)",
    "simulink-7.3.mat, spectrum (complex",
    "named.npz, settings (Python objects",
    "plain.h5, elsewhere (link)"
  })
  void whatIsSkippedIsNamed(String file, String skipped) {
    assertThatThrownBy(() -> reader.states("absent").read(FOLDER.resolve(file)))
        .hasMessageContaining(skipped);
    assertThat(warnings).singleElement().asString().contains(skipped);
  }

  @Test
  void anObjectIsNamedWithItsClass() {
    ByteBuffer file = ByteBuffer.allocate(192).order(ByteOrder.LITTLE_ENDIAN);
    file.put(
        String.format("%-124s\000\001IM", "MATLAB 5.0 MAT-file")
            .getBytes(StandardCharsets.US_ASCII));
    IntStream.of(14, 56, 6, 8, 17, 0, 0x20001, 't' | 's' << 8, 0x40001).forEach(file::putInt);
    file.put("MCOS".getBytes(StandardCharsets.US_ASCII))
        .putInt(1)
        .putInt(10)
        .put("timeseries".getBytes(StandardCharsets.US_ASCII));
    assertThatThrownBy(() -> read(reader, file.array()))
        .hasMessageContainingAll("ts (timeseries)", "ts.Data");
  }

  @Test
  void endlessNestingIsRefused(@TempDir Path folder) throws IOException {
    Array array = Mat5.newMatrix(3, 1);
    for (int depth = 0; depth < 40; depth++) {
      array = Mat5.newCell(1, 1).set(0, array);
    }
    Path file = folder.resolve("deep.mat");
    Mat5.writeToFile(Mat5.newMatFile().addArray("c", array), file.toFile());
    assertThatThrownBy(() -> reader.read(file)).hasMessageContaining("32 deep");
  }
}
