package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.clmd.core.control.Analysis;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Linearization;
import org.clmd.io.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs with one fault each. Unless a test says otherwise, the plant is dx/dt = (-x + 2u) / 20. */
class ModellingLogsTest {
  private static final Path LOGS = Path.of("src/test/resources/logs");

  @TempDir Path scratch;
  private Path folder;
  private Path file;
  private Run fit;

  private JsonObject fit(String name, String... options) {
    folder = LOGS.resolve(name);
    file = scratch.resolve("plant.clmd");
    fit =
        Run.ok(
            Stream.concat(
                    Stream.of("fit", folder.resolve("log.csv"), "--hold --json -o", file),
                    Stream.of(options))
                .toArray());
    return fit.json();
  }

  /** Fits again with the options of the first finding. */
  private void followAdvice(String name, String... expected) {
    assertThat(finding().getAsJsonArray("options").asList())
        .map(JsonElement::getAsString)
        .containsExactly(expected);
    fit(name, expected);
  }

  private JsonObject finding() {
    return fit.json().getAsJsonArray("findings").get(0).getAsJsonObject();
  }

  private double score() {
    return Run.ok("validate", file, folder.resolve("test.csv"), "--json")
        .json()
        .getAsJsonObject("fitPercent")
        .asMap()
        .values()
        .stream()
        .mapToDouble(JsonElement::getAsDouble)
        .min()
        .orElseThrow();
  }

  private Linearization linearised(double x, double u) {
    return ModelFile.load(file).linearize(new double[] {x}, new double[] {u});
  }

  @ParameterizedTest
  @CsvSource({
    "spikes, spike, 5 readings",
    "sentinel, sentinel, line 702",
    "frozen-sensor, stuck, 801"
  })
  void falseReadingsAreSetAsideAndNamed(String name, String code, String place) {
    assertThat(fit(name).get("verdict").getAsString()).isEqualTo("good");
    assertThat(finding().get("code").getAsString()).isEqualTo(code);
    assertThat(fit.err()).contains(place);
    assertThat(score()).isGreaterThan(98);
    assertThat(Analysis.of(ModelFile.load(file), (Feedback) x -> new double[] {2.5}).equilibria())
        .hasSize(1);
  }

  @Test
  void aClipIsNamedAndDoesNotBendThePole() {
    fit("clipped-sensor");
    assertThat(finding().get("code").getAsString()).isEqualTo("clipped");
    assertThat(linearised(5, 2.5).a()[0][0]).isCloseTo(-0.05, withinPercentage(5));
  }

  @Test
  void aDriftIsNamedAndTheVerdictIsNotGood() {
    assertThat(fit("sensor-drift").get("verdict").getAsString()).isNotEqualTo("good");
    assertThat(finding().get("code").getAsString()).isEqualTo("drift");
  }

  @ParameterizedTest
  @CsvSource({"dead-time-short, 4", "dead-time-long, 8"})
  void aDeadTimeIsProposedAndMendsTheFit(String name, double delay) {
    JsonObject plain = fit(name);
    assertThat(plain.getAsJsonObject("fitPercent").get("x1").getAsDouble())
        .isGreaterThanOrEqualTo(plain.getAsJsonObject("linearFitPercent").get("x1").getAsDouble());
    followAdvice(name, "--delay", "auto");
    assertThat(Run.numbers(fit.json().get("delays"))[0]).isCloseTo(delay, within(0.1));
    assertThat(score()).isGreaterThan(98);
  }

  @Test
  void aSquaredInputGetsACurve() {
    fit("non-affine-input");
    followAdvice("non-affine-input", "--input-map", "auto");
    assertThat(
            Stream.of(Run.ok("eval", file, "--at", folder.resolve("points.csv")).rows())
                .mapToDouble(row -> row[0])
                .toArray())
        .containsExactly(new double[] {0, -0.25, 0.25}, within(0.01));
  }

  @Test
  void anAngleThatWrapsIsRecognised() {
    fit("wrapped-angle");
    assertThat(score()).isGreaterThan(99);
  }

  /** The plant is 0.4 dv/dt = u - 0.8 sign v - 2 v. */
  @Test
  void frictionInOpenLoopIsNotTakenForFeedback() {
    fit("friction-ramp-and-step");
    assertThat(fit.err()).doesNotContain("feedback");
    Linearization sliding = linearised(1.5, 3.8);
    assertThat(sliding.a()[0][0]).isCloseTo(-5, withinPercentage(10));
    assertThat(sliding.b()[0][0]).isCloseTo(2.5, withinPercentage(10));
  }

  @Test
  void aSingleStepTestRaisesNoAlarm() {
    assertThat(fit("single-step").get("verdict").getAsString()).isEqualTo("good");
    assertThat(fit.err()).isEmpty();
    assertThat(score()).isGreaterThan(98);
  }

  @Test
  void theSummaryLeadsWithTheVerdictAndLeavesTheKernelsToInfo() {
    Path model = scratch.resolve("step.clmd");
    String summary = Run.ok("fit", LOGS.resolve("single-step/log.csv"), "--hold -o", model).out();
    assertThat(summary)
        .startsWith("verdict")
        .containsPattern("rate of x1 +-0\\.0[45]\\d+ x1 \\+ 0\\.(09|10)\\d+ u1")
        .doesNotContain("ridge");
    assertThat(Run.ok("info", model).out()).startsWith(summary).contains("ridge");
  }

  @ParameterizedTest
  @CsvSource({
    "--order 2, --measured",
    "--delay soon, give auto",
    "--delay 1e9, outlasts",
    "--angle speed, speed",
    "--measured x1 --angle x1, --second-order",
    "--measured x1 --method scldmd, --method auto"
  })
  void optionsThatDoNotSuitAreRefusedByName(String options, String message) {
    Run run =
        Run.of(
            "fit",
            LOGS.resolve("single-step/log.csv"),
            options,
            "-o",
            scratch.resolve("none.clmd"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
