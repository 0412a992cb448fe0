package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.flat;
import static org.clmd.io.Samples.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.kernels.Kernels;
import org.dhatim.fastexcel.Workbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherFilesTest {
  static final String SERIAL =
      "boot\nbaud: 9600\nt: 0, x1: 1.5, u1: 2\nt: 0.5, x1: -2.5, u1: 0\nwifi lost\nt: 1, x1: 3, u1: 1\n";
  static final String LABVIEW =
      """
      LabVIEW Measurement\t
      Decimal_Separator\t,
      X_Columns\tNo
      ***End_of_Header***
      \t
      Channels\t2
      X0\t0,0E+0\t0,0E+0
      Delta_X\t0,5\t0,5
      ***End_of_Header***
      X_Value\tx1\tu1\tComment
      \t1,5\t2\tstart
      \t-2,5\t0
      \t
      Channels\t2
      X0\t1\t1
      Delta_X\t0,5\t0,5
      ***End_of_Header***
      X_Value\tx1\tu1\tComment
      \t3\t1
      """;

  private static final DataReader READER = DataReader.of().warnings(warning -> {});
  private static final String CLEAN = "t,x1,u1\n0,1.5,2\n0.5,-2.5,0\n1,3,1\n";
  private static final String EXPECTED = "[[0.0[1.5][2.0], 0.5[-2.5][0.0], 1.0[3.0][1.0]]]";

  static Stream<String> forms() {
    return Stream.of(
        SERIAL,
        SERIAL.replace(": ", "=").replace(",", ""),
        SERIAL.replace(", ", "\r\n>"),
        SERIAL.replace(", u1", " m u1").replace(", x1", "s\tx1"),
        "10:00:00.000 -> x1:1.5,u1:2\n10:00:00.500 -> x1:-2.5,u1:0\n10:00:01.000 -> x1:3,u1:1\n",
        LABVIEW,
        "LabVIEW Measurement,\nX_Columns,Multi\n***End_of_Header***\nChannels,2\n***End_of_Header***\nX_Value,x1,X_Value,u1,Comment\n0,1.5,0,2\n0.5,-2.5,0.5,0\n1,3,1,1\n",
        "\"t\" \"x1\" \"u1\"\n\"1\" 0 1.5 2\n\"2\" 0.5 -2.5 0\n\"3\" 1 3 1\n",
        "t,x1,u1\nfirst,0,1.5,2\nsecond,0.5,-2.5,0\nthird,1,3,1\n",
        CLEAN + "End of data\n",
        CLEAN + "\nMean,0.67,1\nMax,3,2\n",
        CLEAN.replace(',', ' ') + "3 rows written\n",
        "gain: 3\nrate: 2\nmode: 1\nrange: 10\noffset: 0\n" + CLEAN,
        "{\"rig\": 4}\n" + CLEAN,
        "a remark\n".repeat(999) + CLEAN);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameData(String text) {
    assertThat(flat(read(READER, text))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-32LE", "UTF-32BE"})
  void wideTextNeedsNoMark(String charset) {
    assertThat(flat(read(READER, CLEAN.getBytes(Charset.forName(charset))))).isEqualTo(EXPECTED);
  }

  @Test
  void wordsAmongTheDataAreNoFooter() {
    assertThatThrownBy(() -> read(READER, CLEAN.replace("\n1,", "\npaused\n1,")))
        .hasMessageContainingAll("line 4", "'paused'");
    assertThatThrownBy(() -> read(READER, CLEAN.replace("1,3,1", "1,oops,1")))
        .hasMessageContainingAll("line 4", "'oops'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a remark\n", "# a comment\n", "gain,3\n"})
  void tooManyRowsAboveTheDataAreNamedAsTheCause(String row) {
    assertThatThrownBy(() -> read(READER, row.repeat(1200) + CLEAN))
        .hasMessageContaining("within the first 1000 rows")
        .hasMessageNotContaining("0 columns");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[{\"t\": 0, \"x1\": 1}]|JSON|read_json",
        "{\"t\": [0, 1], \"x1\": [1, 2]}|JSON|read_json",
        "PAR1\025\004|Parquet|read_parquet",
        "TDSm\016|TDMS|npTDMS",
        "#ROSBAG V2.0|ROS bag|rostopic",
        "ULog\001\0225|PX4|ulog2csv",
        "<?xml version=\"1.0\"?>|XML|save it as"
      })
  void aFormatThatIsNotReadIsNamedWithTheWayToConvertIt(String start, String kind, String remedy) {
    assertThatThrownBy(() -> read(READER, start.getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContainingAll(kind, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      value = {
        "[h]:mm:ss|86400", "[mm]:ss.0|86400", "[ss].000|86400", "[$-409]h:mm AM/PM|86400",
            "mm|86400",
        "yyyy\"\u5e74\"m\"\u6708\"d\"\u65e5\"|86400", "0.00_s|1", "0.0 \"s\"|1", "0.0\\h|1",
            "0.00 ms|1",
        "[Red]0.00;[Blue]-0.00|1", "#,##0 [$USD]|1", "0.00E+00|1", "General\" days\"|1", "0*d|1"
      })
  void onlyAFormatOfTimeMakesDaysOfACell(String format, double scale) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", "1.0")) {
      var sheet = book.newWorksheet("Data");
      sheet.value(0, 0, "t");
      sheet.value(0, 1, "x1");
      for (int r = 1; r <= 3; r++) {
        sheet.value(r, 0, 0.75 * (r - 1));
        sheet.style(r, 0).format(format).set();
        sheet.value(r, 1, r);
      }
    }
    assertThat(read(READER, out.toByteArray()).get(0).times())
        .containsExactly(0, 0.75 * scale, 1.5 * scale);
  }

  @Test
  void aModelRemembersHowItsFileWasRead() {
    record Case(DataReader reader, String text) {}
    for (Case each :
        List.of(
            new Case(READER.decimal(','), "t;x1;u1\n0;1,500;2\n1;2,250;0\n2;3,125;1\n"),
            new Case(
                READER.dates(DateOrder.DMY),
                "t,x1,u1\n01/02/2024,1,2\n02/02/2024,2,0\n03/02/2024,4,1\n"),
            new Case(READER.timeUnit(TimeUnit.MILLISECONDS), CLEAN),
            new Case(READER.time("time"), "t,time,x1,u1\n0,0,1,2\n1,5,2,0\n2,7,4,1\n"),
            new Case(READER.states("2").inputs("3"), "t,V,V\n0,1,2\n1,2,0\n2,4,1\n"),
            new Case(
                READER.time("when").states("2").inputs("3"), "when,,b\n0,1,2\n1,2,0\n2,4,1\n"))) {
      Trajectories data = read(each.reader, each.text);
      DataReader again =
          DataReader.forModel(
              Clmd.scldmd()
                  .rangeKernel(Kernels.gaussian(1))
                  .controlKernel(Kernels.gaussian(1))
                  .ridge(1)
                  .fit(data));
      assertThat(flat(read(again, each.text))).isEqualTo(flat(data));
    }
  }
}
