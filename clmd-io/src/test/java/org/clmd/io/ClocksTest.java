package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.io.Samples.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.model.ControlLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClocksTest {
  private final List<String> warnings = new ArrayList<>();
  private final DataReader reader = DataReader.of().warnings(warnings::add);

  /** A log whose state counts its rows. */
  private static String log(String... times) {
    return IntStream.range(0, times.length)
        .mapToObj(k -> times[k] + ";" + k + ";1\n")
        .collect(Collectors.joining("", "t;x1;u1\n", ""));
  }

  private static String times(Trajectories data) {
    return data.list().stream()
        .map(
            run ->
                Arrays.stream(run.times())
                    .mapToObj(t -> "" + (long) t)
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.joining(" / "));
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 3 2 4 5, 0 1 2 3 4 5, sorted 1 row that came out of order (line 5)",
    "1 0 2 3 4 5, 0 1 2 3 4 5, sorted 1 row",
    "0 5 1 2 3 4 6, 0 1 2 3 4 5 6, sorted 1 row",
    "0 1 2 2 3 4, 0 1 2 3 4, took its place (line 5)",
    "0 1 2 0 1 2 0 1, 0 1 2 / 0 1 2 / 0 1, at 2 rows where the clock restarts",
    "0 1 2 3 4 5 6 2 3 4 5 6 7, 0 1 2 3 4 5 6 / 2 3 4 5 6 7, restarts",
    "4 3 2 1 0, 0 1 2 3 4, newest first"
  })
  void aFaultyClockIsMendedWithAWarning(String written, String read, String warning) {
    assertThat(times(read(reader, log(written.split(" ", -1))))).isEqualTo(read);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @Test
  void sortedRowsKeepTheirValuesAndLines() {
    Trajectory run = read(reader, log("0", "1", "3", "2", "4")).get(0);
    assertThat(run.state(2, 0)).isEqualTo(3);
    assertThat(run.place(2)).isEqualTo("line 5");
  }

  @Test
  void aBlockWrittenAgainAndStrayStampsAreDropped() {
    List<String> rows =
        IntStream.range(1, 400)
            .mapToObj(k -> k + "," + k)
            .collect(Collectors.toCollection(ArrayList::new));
    rows.set(200, "0,5");
    rows.set(100, "9000,5");
    rows.addAll(50, List.copyOf(rows.subList(30, 50)));
    Trajectories data = read(reader, "t,x1\n" + String.join("\n", rows));
    assertThat(data.list()).singleElement().satisfies(run -> assertThat(run.size()).isEqualTo(397));
    assertThat(warnings.toString()).contains("20 rows written twice", "2 rows with a time far");
  }

  @Test
  void runsThatShareTheirTimesAreNotTakenForAFaultyClock() {
    assertThatThrownBy(() -> read(reader, log("0", "0", "1", "1", "2", "2")))
        .hasMessageContainingAll("line 3", "--group", "--dt");
  }

  @Test
  void aRepeatedTimeMarksAStep(@TempDir Path folder) throws IOException {
    String text = "t,x1,u1\n0,0,0\n1,1,0\n2,2,0\n2,2,5\n3,3,5\n4,4,5\n";
    Trajectory held = read(reader.hold(true), text).get(0);
    assertThat(held.times()).containsExactly(0, 1, 2, 3, 4);
    assertThat(held.input(2)).containsExactly(5);
    Trajectories split = read(reader, text);
    assertThat(times(split)).isEqualTo("0 1 2 / 2 3 4");
    assertThat(split.get(0).input(2)).containsExactly(0);
    assertThat(split.get(1).input(0)).containsExactly(5);
    ControlLaw law = reader.readInput(Files.writeString(folder.resolve("u.csv"), text));
    for (double t = 0.05; t < 4; t += 0.1) {
      assertThat(law.input(t, new double[1])[0]).isCloseTo(t < 2 ? 0 : 5, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "23:59:59|00:00:00|00:00:01",
        "11:59:59 PM|12:00:00 AM|12:00:01 am",
        "03/25/2024 11:59:59 AM|03/25/2024 12:00:00 PM|3/25/2024 12:00:01 PM",
        "31/01/2024 23:59:59|01/02/2024 00:00:00|01/02/2024 00:00:01",
        "01/31/24 23:59:59|02/01/24 00:00:00|02/01/24 00:00:01",
        "01/02/2024 10:00:00|01/02/2024 10:00:01|01/02/2024 10:00:02",
        "31.12.2023 23:59:59,5|01.01.2024 00:00:00,5|01.01.2024 00:00:01,5",
        "2024/02/29/23:59:59|2024/03/01/00:00:00|2024/03/01/00:00:01",
        "2024/02/29/23/59/59|2024/03/01/00/00/00|2024/03/01/00/00/01",
        "29/02/2024/23:59:59|01/03/2024/00:00:00|01/03/2024/00:00:01",
        "29-Feb-2024 23:59:59|01-Mar-2024 00:00:00|01-Mar-2024 00:00:01",
        "Feb 29, 2024 11:59:59 PM|Mar 1, 2024 12:00:00 AM|March 1, 2024 12:00:01 AM"
      })
  void stampsWithOneReadingAreRead(String first, String second, String third) {
    assertThat(read(reader, log(first, second, third)).get(0).times()).containsExactly(0, 1, 2);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLateDateSettlesTheOrderAndElseAnOptionDoes() {
    String[] hours =
        IntStream.range(0, 13 * 24 * 6)
            .mapToObj(k -> "%02d/03/2024 %02d:%d0".formatted(1 + k / 144, k / 6 % 24, k % 6))
            .toArray(String[]::new);
    assertThat(read(reader, log(hours)).get(0).time(hours.length - 1))
        .isEqualTo(600.0 * (hours.length - 1));
    String doubtful = log("01/02/2024", "02/02/2024");
    assertThatThrownBy(() -> read(reader, doubtful))
        .hasMessageContainingAll("line 3", "--dates dmy or --dates mdy");
    assertThat(read(reader.dates(DateOrder.DMY), doubtful).get(0).time(1)).isEqualTo(86_400);
    assertThat(read(reader.dates(DateOrder.MDY), doubtful).get(0).time(1)).isEqualTo(31 * 86_400);
    assertThatThrownBy(() -> read(reader, log("13/02/2024", "02/14/2024")))
        .hasMessageContainingAll("line 3", "not a valid date");
  }

  @Test
  void aUnitConvertsTicksExactly() {
    String ros = "%time,field.x,field.u\n1700000000123456789,1,0\n1700000000124456790,2,0\n";
    DataReader fields = reader.states("field.x").inputs("field.u");
    assertThat(read(fields.timeUnit(TimeUnit.NANOSECONDS), ros).get(0).times())
        .containsExactly(0, 0.001000001);
    assertThat(warnings).isEmpty();
    assertThat(read(fields, ros).get(0).times()).containsExactly(0, 1000001);
    assertThat(warnings).singleElement().asString().contains("--time-unit");
    assertThat(
            read(reader.timeUnit(TimeUnit.MICROSECONDS), "timestamp,x1\n112574307,1\n112578307,2\n")
                .get(0)
                .times())
        .containsExactly(0, 0.004);
  }
}
