package org.clmd.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.clmd.core.model.ControlLaw;
import org.clmd.examples.internal.Plants;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MpcCommandTest {
  private static final String SWING =
      "--target 3.14159,0 --period 0.05 --horizon 40 --q 10,1 --u-min -3 --u-max 3";

  private static Path model = Path.of("");

  @BeforeAll
  static void fit(@TempDir Path folder) {
    model = folder.resolve("pendulum.clmd");
    Run.ok(
        "fit ../data/pendulum.csv --state angle --input torque --second-order --hold --rows :5000 -o",
        model);
  }

  private static Run live(String lines, String options) {
    InputStream own = System.in;
    System.setIn(new ByteArrayInputStream(lines.getBytes(UTF_8)));
    try {
      return Run.of("mpc", model, options, "--live");
    } finally {
      System.setIn(own);
    }
  }

  @Test
  void aRunOnTheModelIsPrintedAsAPrediction() {
    Run run = Run.ok("mpc", model, SWING, "--x0 0,0 --until 8 --x-min -inf,-3 --x-max inf,4.5");
    assertThat(run.out()).startsWith("t,angle,angle_dot,torque\n");
    assertThat(List.of(run.rows()))
        .hasSize(161)
        .allMatch(row -> Math.abs(row[3]) <= 3 && row[2] > -3.05 && row[2] < 4.55);
    assertThat(run.rows()[160][1]).isCloseTo(Math.PI, within(1e-3));
  }

  @Test
  @Timeout(120)
  void aRigIsAnsweredLineByLineThroughARealPipe() throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "org.clmd.cli.Main",
                "mpc",
                model.toString(),
                "--live"));
    command.addAll(List.of(SWING.split(" ", -1)));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (BufferedReader answers = process.inputReader(UTF_8);
        Writer questions = process.outputWriter(UTF_8)) {
      double[] x = {0, 0};
      for (int k = 0; k < 160; k++) {
        questions.append(x[0] + ", " + x[1] + "\r\n").flush();
        // The rig has a load that the model has never seen.
        double[] u = {Double.parseDouble(answers.readLine()) + 0.2};
        x =
            Plants.PENDULUM
                .closeLoop(ControlLaw.openLoop(t -> u))
                .predict(x, 0.05, 0.05)
                .finalState();
      }
      assertThat(x).containsExactly(new double[] {Math.PI, 0}, within(1e-3));
    }
    assertThat(process.waitFor()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3,abc|'abc' is not a finite number",
        "NaN,0|'NaN' is not a finite number",
        "1e999,0|2 finite values",
        "3;0|separated by commas",
        "3,|a value is missing",
        "''|a value is missing",
        "3|[angle, angle_dot]",
        "3,0,0|[angle, angle_dot]"
      })
  void aBadLineIsNamedAfterTheAnswersBeforeIt(String line, String cause) {
    Run run = live("3,0\n" + line + "\n3,0\n", SWING);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).hasLineCount(1);
    assertThat(run.err()).contains("standard input, line 2", cause);
  }

  @Test
  void anEndlessLineIsRefused() {
    assertThat(live("1".repeat(100_000), SWING).err()).contains("line 1", "characters long");
  }

  @Test
  void lateStepsAreAnsweredAndTold() {
    Run run = live("0,0\n".repeat(1000), SWING + " --time-limit 1e-9");
    assertThat(run.status()).isZero();
    assertThat(run.out().lines()).hasSize(1000).allMatch(u -> Math.abs(Double.parseDouble(u)) <= 3);
    assertThat(run.err())
        .contains("line 1: the step ran out of time", "1000 times so far")
        .doesNotContain("line 500");
    assertThat(Run.ok("mpc", model, SWING, "--time-limit 1e-9 --x0 3,0 --until 1").err())
        .contains("in 21 of 21 periods", "ran out of time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--x0 0,0|--until",
        "--until 1|--x0",
        "--live --x0 0,0|--live",
        "--live --r 1,1|[torque]",
        "--live --x-max 1,2,3|[angle, angle_dot]",
        "--live --x-min 2 --x-max 1|no value of angle",
        "--live --x-max big|'big' is not a number",
        "--live --time-limit 0|--time-limit"
      })
  void badOptionsAreRefused(String options, String cause) {
    Run run = Run.of("mpc", model, SWING, options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
