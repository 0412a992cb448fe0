package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.flat;
import static org.clmd.io.Samples.gzip;
import static org.clmd.io.Samples.read;
import static org.clmd.io.Samples.workbook;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTablesTest {
  private static final DataReader READER = DataReader.of();
  private static final String CLEAN =
      "t,x1,x2,u1\n0,1.5,-2,0.25\n0.1,1.25,-1e-3,0.5\n0.2,1,3.5,-0.75\n";
  private static final String EXPECTED =
      "[[0.0[1.5, -2.0][0.25], 0.1[1.25, -0.001][0.5], 0.2[1.0, 3.5][-0.75]]]";

  private static String times(String first, String second, String third) {
    return CLEAN
        .replace("\n0,", "\n" + first + ",")
        .replace("\n0.1,", "\n" + second + ",")
        .replace("\n0.2,", "\n" + third + ",");
  }

  static Stream<String> variants() {
    return Stream.of(
        CLEAN,
        CLEAN.replace(',', ';'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " \t "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', ' ').replace('.', ','),
        CLEAN
            .replace(",", "\",\"")
            .replace("\n", "\"\n\"")
            .replace('.', ',')
            .replaceFirst("^(?s)(.*)\"$", "\"$1"),
        "\ufeff" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n,,,\n"),
        CLEAN.replace("t,x1,x2,u1", " \"Time\" , X1 [m],\"x2 (m/s)\", U1"),
        "Rig 4, second day\nRate,10,,\n# by the lab, in May\n" + CLEAN,
        CLEAN.replace("u1\n", "u1\ns,m,m/s,1\n"),
        "# " + CLEAN,
        "# " + CLEAN.replace(',', ' '),
        CLEAN.replace("\n0.1", "\n% paused\n0.1"),
        CLEAN.replace("\n0.1", "\nt,x1,x2,u1\n0.1"),
        CLEAN.replace("\n", ",\"so, far; so\ngood\"\n"),
        CLEAN.replace("-", "\u2212"),
        CLEAN.replace("e-3", "D-03"),
        times("1700000000.3", "1700000000.4", "1700000000.5"),
        times("2024-02-29T23:59:59.9Z", "2024-03-01T01:00:00+01:00", "2024-03-01 00:00:00.100"),
        times("12:00:00", "12:00:00.1", "12:00:00.2"));
  }

  @ParameterizedTest
  @MethodSource("variants")
  void everySpellingGivesTheSameData(String text) {
    assertThat(flat(read(READER, text))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void everyEncodingKeepsTheNames(String charset) {
    assertThat(
            flat(
                read(
                    READER.states("höhe", "x2"),
                    CLEAN.replace("x1", "Höhe [°]").getBytes(Charset.forName(charset)))))
        .isEqualTo(EXPECTED);
  }

  @Test
  void gzipAndXlsxAreKnownByTheirContents() throws IOException {
    assertThat(flat(read(READER, gzip(CLEAN.getBytes(StandardCharsets.UTF_8)))))
        .isEqualTo(EXPECTED);
    assertThat(flat(read(READER, workbook(CLEAN)))).isEqualTo(EXPECTED);
    assertThat(
            flat(
                read(
                    READER,
                    workbook(
                        times(
                            "2024-03-01T10:00:00",
                            "2024-03-01T10:00:00.1",
                            "2024-03-01T10:00:00.2")))))
        .isEqualTo(EXPECTED);
  }

  @Test
  void columnsOfAFileWithNoHeaderGoByNumberAndAreRemembered() {
    String bare = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    Trajectories data = read(READER.time("1").states("2", "3").inputs("4"), bare);
    assertThat(flat(data)).isEqualTo(EXPECTED);
    assertThat(flat(read(DataReader.forModel(Clmd.fit(data)), bare))).isEqualTo(EXPECTED);
    assertThatThrownBy(() -> read(READER, bare)).hasMessageContaining("no header");
  }

  @Test
  void aStepAndARangeOfRowsServeFilesWithNoTime() {
    Trajectories data =
        read(
            READER.states("V2").inputs("V1").dt(0.5).rows(1, 3),
            "\"V1\",\"V2\",\n1,2,\n3,4,\n5,6,\n7,8,\n\n");
    assertThat(flat(data)).isEqualTo("[[0.5[4.0][3.0], 1.0[6.0][5.0]]]");
    assertThatThrownBy(() -> read(READER.rows(1, 9), CLEAN))
        .hasMessageContaining("has 3 data rows");
  }

  @Test
  void interleavedRunsAreSortedOutAndMissingCellsSplitThem() {
    List<String> warnings = new ArrayList<>();
    Trajectories data =
        read(
            READER.group("run").warnings(warnings::add),
            "run,t,x1,u1\na,0,,0\na,1,1,0\nb,0,5,0\na,2,2,0\nb,1,6,0\na,3,NaN,0\na,4,4,0\na,5,5,0\n");
    assertThat(data.list())
        .extracting(run -> run.name() + Arrays.toString(run.times()))
        .containsExactly("a[1.0, 2.0]", "a (part 2)[4.0, 5.0]", "b[0.0, 1.0]");
    assertThat(warnings).singleElement().asString().contains("dropped 2 of 8 rows");
  }

  @Test
  void aFolderGivesOneRunForEachFile(@TempDir Path folder) throws IOException {
    for (String name : List.of("b.csv", "a.CSV", "LICENSE")) {
      Files.writeString(folder.resolve(name), CLEAN);
    }
    assertThat(READER.read(folder).list())
        .extracting(Trajectory::name)
        .containsExactly(folder.resolve("a.CSV").toString(), folder.resolve("b.csv").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "0.1,1.25|0,1.25|log, line 3: time 0 repeats",
        "0.2,1,|0.05,1,|line 4: time 0.05 is earlier",
        "1.25|abc|line 3, column x1: 'abc' is not a number",
        "1.5|1.5f|line 2, column x1: '1.5f' is not a number",
        "1.25|Inf|is not finite",
        "1.25|1e999|is not finite",
        "1.25|1,25|line 3 has 5 cells",
        "x1,x2|a,b|its columns are 't', 'a', 'b', 'u1'",
        "x2|x1|both called",
        "t,|when,|--dt",
        "0.1,|01/02/2024 10:00,|line 3"
      })
  void faultsAreNamedWithTheirPlace(String from, String to, String message) {
    assertThatThrownBy(() -> read(READER, CLEAN.replace(from, to)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aDoubtfulDecimalMarkIsAskedForAndAStrayQuoteIsCaught() {
    String text = "t;x1\n0;1,234\n1;2,500\n";
    assertThatThrownBy(() -> read(READER, text)).hasMessageContaining("--decimal");
    assertThat(read(READER.decimal(','), text).get(0).state(0)).containsExactly(1.234);
    assertThat(read(READER, text + "2;1.002,5\n").get(0).state(2)).containsExactly(1002.5);
    assertThatThrownBy(() -> read(READER, CLEAN.replace("0.5\n", "0.5,\"oops\n")))
        .hasMessageContaining("quote on line 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time [ms],x1,u1\n0,1.5,1\n500,2.5,0\n",
        "t [s]  x1 [m]  u1 [N]\n0 1.5 1\n0.5 2.5 0\n",
        "t x1 u1\n2024-03-12 23:59:59.75 1.5 1\n2024-03-13 00:00:00.25 2.5 0\n",
        "t,x1,u1\n0,1.5,True\n0.5,2.5,FALSE\n"
      })
  void unitsStampsAndSwitchesReadAsTheCleanFile(String text) {
    assertThat(Samples.flat(Samples.read(DataReader.of(), text)))
        .isEqualTo("[[0.0[1.5][1.0], 0.5[2.5][0.0]]]");
  }
}
