package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.clmd.io.Samples.flat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DataStreamTest {
  private static final int ROWS = 20_000;

  static Stream<IntFunction<String>> logs() {
    return Stream.of(
        k -> "a," + k + "," + k % 13 + "," + k % 7,
        k -> k % 3 + "," + k / 3 + "," + k % 13 + "," + k % 7,
        k -> k / 21 + "," + k % 21 + "," + k % 13 + "," + k % 7,
        k -> "a," + k + "," + (k % 5 == 0 ? k % 13 : "") + "," + k % 7,
        k -> "a," + k + "," + k % 13 + "," + (k == 0 || k == 70 || k == 15_000 ? k : ""),
        k ->
            "a,"
                + (k % 4096 == 4095 ? k + 1 : k % 4096 == 0 && k > 0 ? k - 1 : k)
                + ","
                + k % 13
                + ",0");
  }

  /** Every step from one sample to the next, with all that is known at its ends. */
  private static List<String> steps(Iterable<Trajectory> runs) {
    List<String> steps = new ArrayList<>();
    for (Trajectory run : runs) {
      for (int k = 1; k < run.size(); k++) {
        steps.add(
            run.place(k - 1)
                + run.place(k)
                + run.time(k)
                + run.measured(k, 0)
                + Arrays.toString(run.state(k))
                + Arrays.toString(run.input(k - 1)));
      }
    }
    return steps.stream().sorted().toList();
  }

  @ParameterizedTest
  @MethodSource("logs")
  void piecesHoldEveryStepOfTheWholeOnce(IntFunction<String> row) {
    String text =
        IntStream.range(0, ROWS)
            .mapToObj(row)
            .collect(Collectors.joining("\n", "trajectory,t,x1,u1\n", "\n"));
    ReadSettings settings = new ReadSettings();
    settings.hold = true;
    settings.warnings = warning -> {};
    DataFile file =
        new DataFile(
            "log", () -> new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), true);
    List<Trajectory> pieces = new ArrayList<>();
    try (DataStream stream =
        new DataStream(new TableReader(List.of(file), settings, true), 100_000, 1500)) {
      assertThat(stream.whole()).isEmpty();
      stream.forEachRemaining(pieces::add);
    }
    assertThat(pieces).allMatch(piece -> piece.size() <= 1000);
    assertThat(steps(pieces).equals(steps(TableReader.readAll(List.of(file), settings, true))))
        .isTrue();
  }

  @Test
  void aLogThatFitsComesWhole() {
    try (DataStream stream = DataReader.of().stream(Samples.REFERENCE)) {
      assertThat(flat(stream.whole().orElseThrow())).isEqualTo(flat(Samples.DATA));
      assertThat(stream.next().size()).isEqualTo(Samples.DATA.get(0).size());
      assertThat(stream.whole()).isEmpty();
    }
  }
}
