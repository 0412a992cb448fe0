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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;

class MatFilesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"duffing-exponential-ridge", "duffing-gaussian-pinv", "two-link-per-channel"})
  void theAuthorsLayoutNeedsNoOptions(String name) {
    Path folder = Path.of("../data/reference", name);
    List<String> warnings = new ArrayList<>();
    assertThat(
            flat(DataReader.of().warnings(warnings::add).read(folder.resolve("trajectories.mat"))))
        .isEqualTo(flat(DataReader.of().read(folder.resolve("trajectories.csv"))));
    assertThat(warnings).isEmpty();
  }

  @Test
  void vectorsMatricesAndSmallIntegersBecomeColumns(@TempDir Path folder) throws IOException {
    var u = Mat5.newMatrix(3, 1, MatlabType.UInt8);
    var y = Mat5.newMatrix(2, 3);
    for (int k = 0; k < 3; k++) {
      u.setDouble(k, 200 + k);
      y.setDouble(0, k, k);
      y.setDouble(1, k, -0.5 * k - 1);
    }
    Path file = folder.resolve("tanks.mat");
    Mat5.writeToFile(
        Mat5.newMatFile()
            .addArray("u", u)
            .addArray("y", y)
            .addArray("gain", Mat5.newScalar(3))
            .addArray("notes", Mat5.newStruct())
            .addArray("long", Mat5.newMatrix(1, 9)),
        file.toFile());
    assertThat(flat(DataReader.of().states("y1", "y2").dt(4).read(file)))
        .isEqualTo("[[0.0[0.0, -1.0][200.0], 4.0[1.0, -1.5][201.0], 8.0[2.0, -2.0][202.0]]]");
    assertThatThrownBy(() -> DataReader.of().states("long").dt(4).read(file))
        .hasMessageContaining("long has 9 samples but u has 3");
    assertThatThrownBy(() -> DataReader.of().states("y").dt(4).read(file))
        .hasMessageContaining("'y1', 'y2'");
  }

  @Test
  void doublesStoredAsBytesKeepTheirValues() {
    ByteBuffer file =
        ByteBuffer.allocate(184)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(String.format("%-116s", "MATLAB 5.0 MAT-file").getBytes(StandardCharsets.US_ASCII))
            .putLong(0)
            .putShort((short) 0x100)
            .put((byte) 'I')
            .put((byte) 'M');
    // A 1 x 2 array of class double, called x, whose values are stored as unsigned bytes.
    IntStream.of(14, 48, 6, 8, 6, 0, 5, 8, 1, 2, 0x10001, 'x', 0x20002, 250 << 8 | 7)
        .forEach(file::putInt);
    assertThat(flat(read(DataReader.of().dt(1), file.array())))
        .isEqualTo("[[0.0[7.0][], 1.0[250.0][]]]");
  }

  @Test
  void aDamagedVersion73IsRefusedWithTheWayToSaveItAgain() {
    assertThatThrownBy(() -> read(DataReader.of(), "MATLAB 7.3 MAT-file, Platform: GLNXA64"))
        .hasMessageContaining("'-v7'");
  }
}
