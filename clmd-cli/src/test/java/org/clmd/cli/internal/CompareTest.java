package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTest {
  private static final String DATA = "../data/duffing.csv --rows :2100";

  @TempDir Path folder;

  private static double number(JsonObject run, String field) {
    return run.get(field).getAsDouble();
  }

  @Test
  void itRanksKernelsAndOutlivesOneThatFails() {
    Path plot = folder.resolve("kernels.svg");
    Run run =
        Run.ok(
            "compare",
            DATA,
            "--method scldmd --ridge 1e-8 --json --kernels cauchy:30,exponential:0.001;matern:0.01,0.5 --plot",
            plot);
    List<JsonObject> runs =
        run.json().getAsJsonArray("runs").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertThat(runs)
        .extracting(own -> own.get("kernel").getAsString())
        .containsExactly("cauchy:30", "exponential:0.001", "matern:0.01,0.5");
    JsonObject plugIn = runs.get(0);
    assertThat(plugIn.get("backend").getAsString()).isEqualTo("java");
    assertThat(number(plugIn, "gramSeconds")).isStrictlyBetween(0.0, number(plugIn, "seconds"));
    assertThat(
            plugIn.getAsJsonObject("stages").asMap().values().stream()
                .mapToDouble(JsonElement::getAsDouble)
                .sum())
        .isCloseTo(number(plugIn, "seconds"), within(1e-9));
    assertThat(number(plugIn, "difference")).isZero();
    assertThat(runs.get(1).get("seconds").isJsonNull()).isTrue();
    assertThat(run.err()).contains("fit 2 failed", "overflows");
    // A kernel this narrow fits its own runs, and knows nothing of those left out.
    assertThat(number(runs.get(2), "heldOutError")).isGreaterThan(0.3);
    assertThat(number(plugIn, "heldOutError")).isLessThan(0.1);
    assertThat(number(runs.get(2), "difference")).isGreaterThan(0.1);
    assertThat(plot).isNotEmptyFile();
  }

  @Test
  void theTableHasEachMethodAndItsStages() {
    assertThat(
            Run.ok("compare", DATA, "--methods scldmd,cldmd --kernel gaussian:20 --backends java")
                .out())
        .containsPattern("(?m)^2 +cldmd +gaussian:20 +java +[\\d.]+ m?s")
        .containsPattern("(?m)^endpoint Gram matrix +- +[\\d.]+ m?s");
  }

  @Test
  void aBadNameIsRefusedBeforeTheDataAreRead() {
    assertThat(Run.of("compare absent.csv --backends java,gpu").err()).contains("no backend 'gpu'");
    assertThat(Run.of("compare absent.csv --backend java --backends java").err())
        .contains("not both");
  }
}
