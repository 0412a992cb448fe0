package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.clmd.api.Matrix;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path DUFFING = Path.of("../data/duffing.csv");

  @TempDir static Path folder;
  private static Path model;

  @BeforeAll
  static void fit() {
    model = folder.resolve("duffing.clmd");
    Run run = Run.ok("fit", DUFFING, "-o", model);
    assertThat(run.out()).startsWith("verdict").contains("auto", "225 trajectories");
    assertThat(Run.ok("info", model).out()).contains("window", "length scales", "ridge");
    assertThat(run.err()).isEmpty();
  }

  private static Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Returns a log of dx/dt = -x + u, with u held at 1 and then at -1. */
  private static String lag(String header) {
    return IntStream.rangeClosed(0, 200)
        .mapToObj(
            k ->
                k / 10.0
                    + ","
                    + (k <= 100
                        ? 1 - Math.exp(-k / 10.0)
                        : -1 + (2 - Math.exp(-10)) * Math.exp(10 - k / 10.0))
                    + ","
                    + (k < 100 ? 1 : -1))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"duffing-exponential-ridge", "duffing-gaussian-pinv", "two-link-per-channel"})
  void thePapersMethodsGiveTheReferenceFields(String name) throws IOException {
    Path reference = Path.of("../data/reference", name);
    JsonObject expected =
        JsonParser.parseString(Files.readString(reference.resolve("expected.json")))
            .getAsJsonObject();
    JsonObject settings = expected.getAsJsonObject("settings");
    String kernel = settings.get("kernel").getAsString() + ":";
    double[][] probes = new Gson().fromJson(expected.get("probes"), double[][].class);
    String law =
        settings.getAsJsonArray("feedbackGain").asList().stream()
            .map(Run::numbers)
            .map(
                gain ->
                    IntStream.range(0, gain.length)
                        .mapToObj(i -> gain[i] + "*x" + (i + 1))
                        .collect(Collectors.joining("+")))
            .collect(Collectors.joining(";"));
    Path points =
        file(
            "probes.csv",
            Stream.of(probes)
                .map(row -> Arrays.toString(row).replaceAll("[\\[\\]]", ""))
                .collect(Collectors.joining("\n")));
    Path saved = folder.resolve(name);
    Run.ok(
        "fit",
        reference.resolve("trajectories.mat"),
        "--method scldmd --kernel",
        kernel + settings.get("rangeParameter"),
        "--control-kernel",
        kernel + settings.get("controlParameters").toString().replaceAll("[\\[\\]]", ""),
        "--ridge",
        settings.get("ridge"),
        "-o",
        saved);
    double[] field =
        Matrix.of(
                new Gson()
                    .fromJson(
                        expected.getAsJsonObject("scldmd").get("fieldAtProbes"), double[][].class))
            .data();
    assertThat(Matrix.of(Run.ok("eval", saved, "--at", points, "--feedback", law).rows()).data())
        .containsExactly(
            field, within(1e-7 * Arrays.stream(field).map(Math::abs).max().orElseThrow()));
    assertThat(
            Run.ok("spectrum", saved, "--feedback", law, "--plot", folder.resolve("sigma.png"))
                .out())
        .startsWith("sigma,");
    assertThat(Run.ok("info", saved).out()).contains("condition");
  }

  @Test
  void evalTakesInputsOrALawOfTime() throws IOException {
    Path points = file("points.csv", "u1,x2,x1,t\n0.5,2,0,1\n");
    assertThat(Run.ok("eval", model, "--at", points).rows()[0])
        .containsExactly(new double[] {2, 1}, within(1e-4));
    assertThat(Run.ok("eval", model, "--sd --feedback -t --at", points).rows()[0])
        .containsExactly(new double[] {2, -2, 0, 0}, within(1e-4));
  }

  @Test
  void predictTakesLeadingMinusSignsInAnyLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      Run run =
          Run.ok(
              "predict",
              model,
              "--x0 -1.2,0 --until 30 --step 0.1 --feedback -x2 --plot",
              folder.resolve("path.svg"));
      assertThat(run.out()).startsWith("t,x1,x2,u1\n0.0,-1.2,0.0,").contains("\n0.3,");
      assertThat(run.rows()[300]).containsExactly(new double[] {30, -1, 0, 0}, within(1e-5));
      assertThat(folder.resolve("path.svg")).content().contains("<svg");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aDivergentPredictionKeepsItsValidPart() {
    Run run = Run.of("predict", model, "--x0 0.1,0 --until 5 --step 0.1 --feedback sqrt(1.05-t)");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.rows().length).isEqualTo(11);
    assertThat(run.err()).contains("error: the prediction stopped at t = 1.05");
  }

  @Test
  void analysisAndDesignMatchTheTruePlant() {
    JsonArray found =
        Run.ok("analyze", model, "--feedback -x2 --json").json().getAsJsonArray("equilibria");
    assertThat(found).hasSize(3);
    for (int i = 0; i < 3; i++) {
      JsonObject equilibrium = found.get(i).getAsJsonObject();
      assertThat(Run.numbers(equilibrium.get("state")))
          .containsExactly(new double[] {i - 1, 0}, within(1e-4));
      assertThat(equilibrium.get("stable").getAsBoolean()).isEqualTo(i != 1);
    }
    JsonObject lqr = Run.ok("lqr", model, "--at 0,0 --q 1,1 --r 1 --json").json();
    double golden = (1 + Math.sqrt(5)) / 2;
    assertThat(Run.numbers(lqr.getAsJsonArray("gain").get(0)))
        .containsExactly(new double[] {golden, golden}, within(1e-3));
    String law =
        Run.ok("lqr", model, "--at 0.5,0 --json").json().get("law").getAsString().replace(" ", "");
    assertThat(
            Run.ok("predict", model, "--x0 1,1 --until 20 --step 20 --feedback", law).rows()[1][1])
        .isCloseTo(0.5, within(1e-5));
  }

  @Test
  void aSweepPutsFailuresLast() {
    JsonArray ranking =
        Run.ok("analyze", model, "--feedback -sqrt(k)*x1-x2 --sweep k=-1:3:3 --x0 1,0 --json")
            .json()
            .getAsJsonArray("ranking");
    assertThat(ranking.asList())
        .extracting(
            entry -> entry.getAsJsonObject().getAsJsonObject("parameters").get("k").getAsDouble())
        .containsExactly(1.0, 3.0, -1.0);
    assertThat(ranking.get(2).getAsJsonObject().get("cost").isJsonNull()).isTrue();
  }

  @Test
  void aModelRemembersItsColumnsAndRunsARecordedInputToItsEnd() throws IOException {
    Path log = file("lag.csv", lag("clock,level,valve"));
    Path saved = folder.resolve("lag.clmd");
    Run.ok("fit", log, "--dt 0.1 --state level --input valve --hold --rows :150 -o", saved);
    Run.ok("update", saved, log, "--rows 150: -o", saved);
    assertThat(
            Run.ok("validate", saved, log, "--skip 5 --json")
                .json()
                .getAsJsonObject("rmse")
                .get("level")
                .getAsDouble())
        .isLessThan(1e-5);
    double[][] path =
        Run.ok("predict", saved, "--x0 0 --until 20 --step 0.1 --input-file", log).rows();
    assertThat(path[200])
        .containsExactly(new double[] {20, -1 + 2 * Math.exp(-10), -1}, within(1e-5));
  }

  @Test
  void usersNamesStayText() throws IOException {
    Path log = file("odd.csv", lag("t,=cmd(),<script>&"));
    Path saved = folder.resolve("odd.clmd");
    Path page = folder.resolve("odd.html");
    Run.ok("fit", log, "--state 2 --input 3 --hold -o", saved);
    assertThat(Run.ok("predict", saved, "--x0 0 --until 1 --feedback 1").out())
        .startsWith("t,'=cmd(),");
    Run.ok("report", saved, log, "--feedback -x1 -o", page);
    assertThat(page)
        .content()
        .contains("&lt;script&gt;&amp;", "phase line", "residual of =cmd()", "Liouville")
        .doesNotContain("<script", "http:", "https:");
  }

  @Test
  void theDemoReproducesThePaper() throws IOException {
    Run run = Run.on(true, "demo duffing --out", folder.resolve("demo"));
    assertThat(
            run.out()
                .lines()
                .filter(line -> line.matches("(scldmd|cldmd|auto) .*"))
                .map(line -> Double.parseDouble(line.split(" +", -1)[1])))
        .hasSize(3)
        .allMatch(error -> error < 8e-4);
    assertThat(run.err()).contains("#] range Gram matrix").endsWith("\r");
    for (String figure : List.of("field-error", "indirect-error", "direct-prediction")) {
      assertThat(
              ImageIO.read(folder.resolve("demo/duffing-" + figure + ".png").toFile()).getWidth())
          .isGreaterThan(1000);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2 | fit DATA --state a -o MODEL | its columns are
      2 | fit DATA --kernel nope -o MODEL | gaussian
      2 | fit DATA --backend nope -o MODEL | choose from java
      2 | fit DATA --cutoff 0.1 -o MODEL | --method
      2 | fit DATA --rows 5 -o MODEL | A:B
      2 | fit DATA -o DATA | would replace an input
      2 | fit missing.csv -o MODEL | no such file
      2 | fit DATA --method cldmd --control-kernel gaussian:1,2,3 -o MODEL | has 3
      3 | fit DATA --method scldmd --kernel exponential:0.01 -o MODEL | overflows
      2 | predict MODEL --x0 1 --until 1 --feedback 0 | 2 finite values
      2 | predict MODEL --x0 1,1 --until 1 --feedback 0;0 | gives 2 inputs
      2 | predict MODEL --x0 1,1 --until 1 | --feedback
      2 | predict MODEL --x0 1,1 --until 1 --feedback 0 --plot a.gif | .svg
      2 | spectrum MODEL --feedback t | state alone
      2 | analyze MODEL --feedback k --sweep k=0:1:999999 --x0 0,0 | too large
      3 | lqr MODEL --at 0,1 | no input holds
      2 | export MODEL --to c -o MODEL | would replace an input
      2 | info DATA | not a clmd model
      2 | frobnicate | --help
      """)
  void aFaultGetsOneLineAndLeavesTheModelAlone(int status, String line, String cause)
      throws IOException {
    byte[] before = Files.readAllBytes(model);
    Run run =
        Run.of(
            Stream.of(line.split(" ", -1))
                .map(word -> word.equals("DATA") ? DUFFING : word.equals("MODEL") ? model : word)
                .toArray());
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("error: ").contains(cause).hasLineCount(1);
    assertThat(model).hasBinaryContent(before);
  }
}
