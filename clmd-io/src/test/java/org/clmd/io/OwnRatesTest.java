package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.flat;
import static org.clmd.io.Samples.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.door.Examination;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnRatesTest {
  /** A level at even times and a held valve at odd ones. */
  private static final String JOINED =
      "[[1.0[1.0][5.0], 2.0[2.0][5.0], 3.0[3.0][6.0], 4.0[4.0][6.0]]]";

  private final List<String> warnings = new ArrayList<>();
  private final DataReader reader = DataReader.of().hold(true).warnings(warnings::add);
  private final DataReader named = reader.states("level").inputs("valve");

  @TempDir Path folder;

  private static String rows(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aSlowSensorKeepsEveryInputAndInventsNothingAcrossAGap() {
    Trajectories data =
        read(
            reader,
            rows(
                "t,x1,u1",
                201,
                k -> k + "," + (k % 5 == 0 && (k <= 80 || k >= 120) ? 2 * k : "") + "," + k % 7));
    assertThat(data.list())
        .extracting(run -> run.time(0) + " " + run.size())
        .containsExactly("0.0 81", "120.0 81");
    Trajectory run = data.get(1);
    for (int k = 0; k < run.size(); k++) {
      assertThat(run.measured(k, 0)).isEqualTo(k % 5 == 0);
      assertThat(run.state(k, 0)).isEqualTo(2 * run.time(k));
      assertThat(run.input(k, 0)).isEqualTo(run.time(k) % 7);
      assertThat(run.place(k)).isEqualTo("line " + (122 + k));
    }
    assertThat(warnings.toString()).contains("not measured", "dropped 39 of 201");
  }

  @Test
  void anInputWrittenOnChangeLastsUntilTheNext() {
    String text =
        rows(
            "t,x1,u1",
            500,
            k ->
                k + "," + k + "," + (k < 12 || k == 14 || k == 20 || k == 25 || k == 400 ? k : ""));
    Trajectory run = read(reader, text).get(0);
    assertThat(run.size()).isEqualTo(500);
    assertThat(List.of(run.input(399, 0), run.input(499, 0))).containsExactly(25.0, 400.0);
    assertThat(run.fullyMeasured()).isTrue();
    assertThatThrownBy(() -> read(DataReader.of(), text)).hasMessageContainingAll("'u1'", "--hold");
  }

  @Test
  void aSampledInputIsNotCarriedAcrossItsOutage() {
    String text =
        rows(
            "t,x1,u1",
            300,
            k -> k + "," + k + "," + (k % 4 == 0 && (k <= 100 || k >= 200) && k <= 260 ? k : ""));
    assertThat(read(reader, text).list())
        .extracting(run -> run.time(run.size() - 1))
        .containsExactly(100.0, 264.0);
    assertThat(read(reader.hold(false), text).get(0).input(3, 0)).isEqualTo(3);
  }

  @Test
  void filesAreJoinedOnTimeWhateverTheirOriginsAndUnits() throws IOException {
    Path level =
        file(
            "a.csv",
            "time,level\n2024-01-01T00:00:00Z,0\n2024-01-01T00:00:02Z,2\n2024-01-01T00:00:04Z,4\n");
    Path valve = file("b.csv", "t [ms],valve\n1704067201000,5\n1704067203000,6\n");
    Trajectories data = named.read(level, file("c.csv", "t,other\n0,1\n1,1\n"), valve);
    assertThat(flat(data)).isEqualTo(JOINED);
    assertThat(data.get(0).place(0)).isEqualTo("line 2 of " + valve);
    assertThat(data.get(0).measured(0, 0)).isFalse();
    assertThatThrownBy(
            () -> named.read(level, file("late.csv", "t,valve\n1804067201,1\n1804067202,1\n")))
        .hasMessageContaining("no stretch of time in common");
    assertThatThrownBy(() -> named.read(level, level, valve))
        .hasMessageContaining("'level' is in both");
  }

  @Test
  void aFileMayGiveItsNameToItsSignal() throws IOException {
    Path level = file("level.csv", "time,value\n0,0\n2,2\n4,4\n");
    Path valve = file("valve.txt", "1 5\n3 6\n");
    assertThat(flat(named.read(valve, level))).isEqualTo(JOINED);
    assertThat(flat(named.states("level.value").read(folder))).isEqualTo(JOINED);
    assertThat(DataReader.of().inspect(folder).fitOptions())
        .startsWith("--state", "level", "--input", "valve");
  }

  @Test
  void aLongTableIsReadByItsTagsInAnyOrder() throws IOException {
    String byTime =
        "Timestamp,TagName,Value,Quality\n0,level,0,Good\n1,valve,5,Good\n1,mode,AUTO,Good\n2,level,2,Good\n3,valve,6,Good\n3,level,0,Bad\n4,level,4,Good\n";
    assertThat(flat(read(named, byTime))).isEqualTo(JOINED);
    assertThat(warnings.toString()).contains("1 readings of bad quality");
    assertThat(flat(read(reader, "tag;time;value\nx1;0;0\nx1;2;2\nx1;4;4\nu1;1;5\nu1;3;6\n")))
        .isEqualTo(JOINED);
    assertThatThrownBy(() -> read(named.inputs("pump"), byTime))
        .hasMessageContainingAll("no column 'pump'", "'valve', 'mode'");
    assertThat(DataReader.of().inspect(file("long.csv", byTime)).columns())
        .extracting(Inspection.Column::name)
        .containsExactly("level", "valve");
  }

  @Test
  void aLongTableMayBeginWithAMissingValueAndAnEmptyColumnIsNamed() {
    assertThat(
            flat(read(reader, "time,tag,value\n0,u1,\n0,x1,0\n1,u1,5\n2,x1,2\n3,u1,6\n4,x1,4\n")))
        .isEqualTo(JOINED);
    assertThatThrownBy(() -> read(reader, "t,x1,u1\n0,1,\n1,2,\n2,3,\n"))
        .hasMessageContaining("'u1' has no values");
  }

  @Test
  void columnsMayHaveTheirOwnTimesOrRows() {
    assertThat(flat(read(named, "time,level,time,valve\n0,0,1,5\n2,2,3,6\n4,4,,\n")))
        .isEqualTo(JOINED);
    assertThat(flat(read(named, "t,level,valve\n0,0,\n1,,5\n2,2,\n3,,6\n4,4,\n4,,6\n")))
        .isEqualTo(JOINED);
  }

  @Test
  void signalsSampledInBurstsHaveNoGapsBetweenThem() {
    List<String> tags = List.of("x1", "u1", "u2", "x2");
    Trajectories data =
        read(
            reader,
            rows(
                "t,tag,value",
                400,
                k ->
                    (k / 4 + (k < 200 ? 0 : 3) + 0.001 * (k % 4))
                        + ","
                        + tags.get(k % 4)
                        + ","
                        + k));
    assertThat(Examination.of(data).gaps()).containsExactly("line 201");
  }
}
