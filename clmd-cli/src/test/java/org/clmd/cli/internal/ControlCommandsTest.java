package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.clmd.api.Signals;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Margins;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.io.DataReader;
import org.clmd.io.Laws;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Controllers that are designed on learned models, and judged by the true plants. */
class ControlCommandsTest {
  private static final Path HEATER_LOG = Path.of("../data/heater.csv");

  /** The plant of that log. */
  private static final Plant HEATER =
      KnownPlant.of(
              Signals.of(2, 1),
              (x, u, d) -> {
                d[0] = (20 + 0.6 * u[0] - x[0]) / 90;
                d[1] = (x[0] - x[1]) / 25;
              })
          .withDelays(9)
          .withOutputs(List.of("temperature"), (x, u, y) -> y[0] = x[1]);

  private static final String RELAY = "max(0,min(5,2.5-6*(x1-5)))";

  @TempDir static Path folder;
  private static Path late;
  private static Path hidden;

  @BeforeAll
  static void fit() {
    late = folder.resolve("late.clmd");
    hidden = folder.resolve("hidden.clmd");
    Run.ok(
        "fit",
        Path.of("src/test/resources/logs/dead-time-short/log.csv"),
        "--hold --delay auto -o",
        late);
    Run.ok("fit", HEATER_LOG, "--measured temperature --input power --hold -o", hidden);
  }

  private static JsonObject onlyEquilibrium(Run run) {
    assertThat(run.json().getAsJsonArray("equilibria")).hasSize(1);
    return run.json().getAsJsonArray("equilibria").get(0).getAsJsonObject();
  }

  @Test
  void aLoopThatItsDeadTimeSetsSwingingIsPredictedToSwing() {
    double[][] rows =
        Run.ok("predict", late, "--x0 4 --until 400 --step 0.25 --feedback", RELAY).rows();
    DoubleSummaryStatistics swing =
        Stream.of(rows).skip(1200).mapToDouble(row -> row[1]).summaryStatistics();
    // The true loop swings between 4.29 and 5.71.
    assertThat(swing.getMax() - swing.getMin()).isCloseTo(1.42, withinPercentage(15));
    JsonObject rest = onlyEquilibrium(Run.ok("analyze", late, "--json --feedback", RELAY));
    assertThat(rest.get("stable").getAsBoolean()).isFalse();
    assertThat(rest.get("stableShare").getAsDouble()).isZero();
  }

  @Test
  void aSweepJudgesEachGainWithThePeriodAndTheDeadTime() {
    // With half a period more of delay, the limit is 3.8.
    JsonObject result =
        Run.ok(
                "analyze",
                late,
                "--feedback 2.5+k*(5-x1) --sweep k=3.6:4:2 --period 1 --x0 4.9 --target 5 --json")
            .json();
    assertThat(result.getAsJsonArray("ranking").asList())
        .extracting(run -> run.getAsJsonObject().get("stable").getAsBoolean())
        .containsExactly(true, false);
    assertThat(result.get("until").getAsDouble()).isEqualTo(200);
  }

  @Test
  void aSampledPidOnHiddenStatesHasTheTruePlantsMarginsAndPath() {
    String law = "pid(50,temperature,5,0.05,40,5,0,100)";
    JsonObject rest =
        onlyEquilibrium(Run.ok("analyze", hidden, "--period 2 --json --feedback", law));
    assertThat(Run.numbers(rest.get("state"))).containsExactly(new double[] {50}, within(1e-6));
    var pid = Laws.controller(law, HEATER, 2);
    Margins truth = Analysis.of(HEATER, pid).equilibria().get(0).margins().get(0);
    JsonObject margins = rest.getAsJsonArray("margins").get(0).getAsJsonObject();
    assertThat(margins.get("gainMargin").getAsDouble())
        .isCloseTo(truth.gainMargin(), withinPercentage(10));
    assertThat(margins.get("phaseMargin").getAsDouble())
        .isCloseTo(truth.phaseMargin(), withinPercentage(3));
    Run run =
        Run.ok(
            "predict",
            hidden,
            "--x0 40 --until 300 --step 10 --period 2 --band 0.9 --feedback",
            law);
    assertThat(run.out()).startsWith("t,temperature,power,low_temperature,high_temperature\n");
    Prediction path = HEATER.closeLoop(pid).predict(new double[] {40, 40}, 300, 10);
    double[][] rows = run.rows();
    for (int k = 1; k < rows.length; k++) {
      assertThat(rows[k][1])
          .isCloseTo(path.reading(k)[0], within(0.3))
          .isBetween(rows[k][3], rows[k][4]);
    }
  }

  @Test
  void theControllerThatLqrPrintsIsReadBackAndHoldsTheTruePlant() throws IOException {
    Run design = Run.ok("lqr", hidden, "--at 50 --q 20 --integral --json");
    assertThat(design.json().get("estimatorGain").isJsonArray()).isTrue();
    Path file = Files.writeString(folder.resolve("lqr.json"), design.out());
    assertThat(
            onlyEquilibrium(Run.ok("analyze", hidden, "--json --controller", file))
                .get("stable")
                .getAsBoolean())
        .isTrue();
    assertThat(
            HEATER
                .closeLoop(ControllerFile.read(file, HEATER))
                .predict(new double[] {45, 45}, 2000, 2000)
                .reading(1)[0])
        .isCloseTo(50, within(1e-3));
    assertThat(Run.of("analyze", late, "--controller", file).err()).contains("reads [temperature]");
  }

  @Test
  void aRunContinuesALogFromItsEnd() {
    double[][] log = DataReader.of().readPoints(HEATER_LOG, List.of("power", "temperature"));
    double[][] rows =
        Run.ok(
                "predict",
                hidden,
                "--x0-from",
                HEATER_LOG,
                "--rows :484 --until 40 --step 2 --feedback 5")
            .rows();
    assertThat(rows[20][1]).isCloseTo(log[503][1], within(0.4));
  }

  @Test
  void aSpectrumSpeaksOfTheOutputs() {
    Run run = Run.ok("spectrum", hidden, "--feedback 50");
    assertThat(run.out()).startsWith("re,im,residual,mode_temperature_re,mode_temperature_im\n");
    assertThat(Stream.of(run.rows()).map(row -> -1 / row[0]))
        .anyMatch(lag -> Math.abs(lag - 90) < 3)
        .anyMatch(lag -> Math.abs(lag - 25) < 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          eval HIDDEN --at LOG                                      | --measured
          eval LATE --at LOG --feedback 1                           | dead time
          spectrum LATE --feedback x1                               | dead time
          predict LATE --until 9 --feedback 1                       | give either --x0
          predict HIDDEN --x0 40,40 --until 9 --feedback 1          | for [temperature]
          predict LATE --x0 1 --until 9 --feedback 1 --period 0     | --period must be positive
          predict LATE --x0 1 --until 9 --feedback 1 --band 90      | from 0.5 to 0.98
          predict LATE --x0 1 --until 9 --controller LOG            | not what clmd lqr --json prints
          analyze LATE --feedback step(t-1)                         | does not depend on t
          lqr LATE --at 5 --period 0.001                            | lengthen the period
          """)
  void whatCannotBeHonouredIsRefusedByName(String line, String cause) {
    Map<String, Path> paths = Map.of("HIDDEN", hidden, "LATE", late, "LOG", HEATER_LOG);
    Run run =
        Run.of(
            Stream.of(line.split(" ", -1))
                .map(word -> paths.containsKey(word) ? paths.get(word) : word)
                .toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
