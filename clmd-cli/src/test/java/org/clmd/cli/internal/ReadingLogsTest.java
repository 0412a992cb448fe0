package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.clmd.api.Trajectory;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.io.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs of dx/dt = a x + b u, with b = −2a, as loggers write them. */
class ReadingLogsTest {
  private static final Path LOGS = Path.of("src/test/resources/logs");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "multi-rate/log.csv||-0.05|not measured",
        "input-on-change/log.csv||-0.05|carried forward",
        "two-files||-0.05|not measured",
        "repeated-time/log.csv||-0.05|dropped 1 row written twice (line 103)",
        "us-dates/log.csv||-0.05|",
        "time-unit-suffix/log.csv|--time time_ms --time-unit ms|-0.05|",
        "time-unit-suffix/log.csv|--time time_ms|-0.00005|--time-unit ms",
        "mat-struct/log.mat||-0.05|",
        "mat-struct/log.mat|--time out.t --state out.x1 --input out.u1|-0.05|",
        "mat-struct/v4.mat||-0.05|",
        "lvm-no-time-column/nox.lvm|--state level --input valve|-0.05|",
        "lvm-validate/three.lvm|--state level --input valve|-0.05|",
        "lvm-validate/three.lvm|--state level --input valve --time X_Value|-0.05|",
        "r-write-table/log.txt||-0.025|"
      })
  void fitFindsThePlantAndValidateReadsTheSameFile(
      String log, String options, double a, String warning) {
    Path file = folder.resolve("model.clmd");
    Run fit =
        Run.ok(
            "fit",
            LOGS.resolve(log),
            "--hold" + (options == null ? "" : " " + options),
            "-o",
            file);
    assertThat(fit.err()).contains(warning == null ? "" : warning);
    Model model = ModelFile.load(file);
    double[] u = {2};
    double rate = model.field(new double[] {3}, u)[0];
    assertThat((model.field(new double[] {5}, u)[0] - rate) / 2).isCloseTo(a, withinPercentage(3));
    assertThat(model.field(new double[] {3}, new double[] {3})[0] - rate)
        .isCloseTo(-2 * a, withinPercentage(3));
    JsonObject fits =
        Run.ok("validate", file, LOGS.resolve(log), "--json").json().getAsJsonObject("fitPercent");
    assertThat(fits.asMap().values())
        .singleElement()
        .satisfies(score -> assertThat(score.getAsDouble()).isGreaterThan(95));
  }

  @ParameterizedTest
  @CsvSource({
    "text/doubled-quotes.csv, 0.05",
    "text/utf-32-no-mark.csv, 0.05",
    "xlsx/accounting-format.xlsx, 0.05",
    "xlsx/builtin-format-32.xlsx, 0.05",
    "xlsx/elapsed-minutes.xlsx, 0.05",
    "xlsx/iso-cells.xlsx, 0.05",
    "xlsx/padded-format.xlsx, 0.05",
    "xlsx/strict.xlsx, 0.05",
    "xlsx/sub-millisecond.xlsx, 0.0025"
  })
  void everyFormGivesTheTrueTimes(String log, double step) {
    Trajectory run = DataReader.of().read(LOGS.resolve(log)).get(0);
    assertThat(run.size()).isGreaterThan(100);
    assertThat(run.state(1, 0)).isCloseTo(1.170230581534235, within(1e-14));
    for (int k = 0; k < run.size(); k++) {
      assertThat(run.time(k)).isCloseTo(k * step, within(1e-12));
    }
  }

  @Test
  void theSummaryStatesTheUnitOfTime() {
    Path log = LOGS.resolve("time-unit-suffix/log.csv");
    Path file = folder.resolve("model.clmd");
    assertThat(Run.ok("fit", log, "--hold -o", file).out()).containsPattern("time unit +ms");
    assertThat(Run.ok("fit", log, "--hold --time-unit ms -o", file).out())
        .containsPattern("time unit +s\n");
    assertThat(Run.of("fit", log, "--time-unit weeks -o", file).err()).contains("'weeks'", "min");
    assertThat(Run.of("fit", LOGS.resolve("input-on-change/log.csv"), "-o", file).err())
        .contains("--hold", "--no-hold");
  }

  /** Writes one lag or two in a row, with a spike at line 302 and a gap after line 601. */
  private Path rig(int lags) throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("row,elapsed_ms,tank's level,valve,room,remark"));
    double[] x = new double[2];
    double u = 0;
    for (int k = 0; k < 1000; k++) {
      u = k % 25 == 0 ? random.nextDouble() : u;
      double level = x[lags - 1] + 1e-3 * random.nextGaussian() + (k == 300 ? 5 : 0);
      if (k < 600 || k >= 650) {
        lines.add(lines.size() + "," + 100 * k + "," + level + "," + u + ",20,ok");
      }
      x[1] += 0.1 * (x[0] - x[1]);
      x[0] += 0.1 * (u - x[0]);
    }
    return Files.write(folder.resolve("rig.csv"), lines);
  }

  @Test
  void inspectShowsTheLogAndItsCommandRuns() throws IOException {
    Path log = rig(1);
    Path picture = folder.resolve("log.png");
    assertThat(Run.ok("inspect", log, "--plot", picture).out())
        .containsPattern("valve +950 .* 0.1 +input +looks held")
        .containsPattern("room .* constant")
        .contains(
            "1, after line 601",
            "spike at line 302",
            "--state 'tank'\\''s level' --input valve --time elapsed_ms --time-unit ms --hold");
    assertThat(picture).isNotEmptyFile();
    String[] command =
        new Gson().fromJson(Run.ok("inspect", log, "--json").json().get("command"), String[].class);
    command[command.length - 1] = folder.resolve("model.clmd").toString();
    // Words that are no strings are passed whole.
    Run.ok(List.of(command).subList(1, command.length).stream().map(StringBuilder::new).toArray());
    assertThat(folder.resolve("model.clmd")).isNotEmptyFile();
  }

  @Test
  void inspectProposesMeasuredWhereAStateIsHidden() throws IOException {
    assertThat(Run.ok("inspect", rig(2)).out()).contains("--measured 'tank");
  }
}
