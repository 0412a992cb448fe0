package org.clmd.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.api.Signals;
import org.clmd.cli.internal.plot.Bode;
import org.clmd.cli.internal.plot.Centre;
import org.clmd.cli.internal.plot.Plot;
import org.clmd.cli.internal.plot.Settling;
import org.clmd.cli.internal.plot.Slices;
import org.clmd.core.control.Analysis;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.io.Laws;
import org.clmd.io.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;

class ReportTest {
  /** dx/dt = (−x + 2u) / 20. */
  private static final KnownPlant LAG = lag(u -> 2 * u);

  @TempDir Path folder = Path.of("");

  private static KnownPlant lag(DoubleUnaryOperator curve) {
    return KnownPlant.of(
            Signals.of(1, 1), (x, u, rate) -> rate[0] = (curve.applyAsDouble(u[0]) - x[0]) / 20)
        .withRange(new double[] {0}, new double[] {10});
  }

  /** Fits a log of random steps with noisy sensors. */
  private Path fit(Plant plant, String options) throws IOException {
    Random random = new Random(1);
    double[][] levels =
        random.doubles(41, 0, 5).mapToObj(u -> new double[] {u}).toArray(double[][]::new);
    int n = plant.signals().stateCount();
    Prediction path =
        plant
            .closeLoop(ControlLaw.recorded(Prediction.grid(0, 600, 15), levels, true))
            .predict(new double[n], 599, 1);
    List<String> lines =
        new ArrayList<>(List.of("t," + String.join(",", plant.signals().states()) + ",u1"));
    for (int k = 0; k < path.size(); k++) {
      double[] noisy =
          DoubleStream.of(path.state(k)).map(x -> x + 0.01 * random.nextGaussian()).toArray();
      lines.add(
          DoubleStream.of(Formats.join(new double[] {k}, noisy, path.input(k)))
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",")));
    }
    Path model = folder.resolve("plant.clmd");
    Run.ok("fit", Files.write(folder.resolve("log.csv"), lines), options, "-o", model);
    return model;
  }

  private String report(Object... args) throws IOException {
    Path page = folder.resolve("page.html");
    Run run = Run.ok(Stream.concat(Stream.of("report", "-o", page), Stream.of(args)).toArray());
    assertThat(run.err()).doesNotContain("missing");
    return Files.readString(page, UTF_8).replaceAll("src=\"[^\"]*\"", "");
  }

  private static XYSeries series(Plot plot, String label) {
    return ((XYChart) plot.chart(500, 300))
        .getSeriesMap().values().stream()
            .filter(series -> series.getLabel().startsWith(label))
            .findFirst()
            .orElseThrow();
  }

  @Test
  void itOpensWithTheVerdictAndTheFindings() throws IOException {
    String page = report(fit(LAG.withDelays(6), "--hold"));
    assertThat(page)
        .containsSubsequence(
            "Verdict: ",
            "best linear model",
            "Findings",
            "--delay",
            "What was learned",
            "f of x1 along x1",
            "g of x1 along x1",
            "Closed loop")
        .doesNotContain("Verdict: good", "Bode");
  }

  @Test
  void aSampledLoopWithDeadTimeHasMarginsAndNoSpectrum() throws IOException {
    String page =
        report(
            fit(LAG.withDelays(4), "--hold --delay 4"),
            "--feedback pid(5,x1,1.2,0.06,0,1) --period 1");
    assertThat(page)
        .containsSubsequence(
            "dead time",
            "sampled every 1.0",
            "paths from recorded states",
            "Bode plot at u1: gain",
            "Bode plot at u1: phase",
            "Response from")
        .doesNotContain("Liouville eigenvalues");
  }

  @Test
  void hiddenStatesAreNeverNamed() throws IOException {
    Path model = fit(LAG, "--hold --measured x1 --input u1 --order 1 --rank 0");
    assertThat(report(model, folder.resolve("log.csv"), "--feedback 5-x1 --x0 2"))
        .containsSubsequence(
            "x1 after steps of u1", "residual of x1", "Bode", "Response from x1 = 2.0", "output x1")
        .doesNotContain(" along ");
  }

  @Test
  void aLineOfEquilibriaIsCalledOne() throws IOException {
    Plant motor =
        KnownPlant.of(
            Signals.of(2, 1),
            (x, u, rate) -> {
              rate[0] = x[1] / 10;
              rate[1] = (u[0] - 2.5 - x[1]) / 5;
            });
    assertThat(report(fit(motor, "--hold --rank 0"), "--feedback 2.5"))
        .contains("a line within", "On a line of equilibria");
  }

  @Test
  void theCurvesAreThePlantsOwn() throws IOException {
    Model model = ModelFile.load(fit(lag(u -> 0.4 * u * u), "--hold --input-map auto"));
    Slices slices = new Slices(model, new Centre(model));
    // Each axis counts in a power of ten of its own, so shapes are compared.
    double[] curve = series(slices.inputCurves().get(0), "model").getYData();
    assertThat((curve[40] - curve[0]) / (curve[80] - curve[0])).isCloseTo(0.25, within(0.02));
    XYSeries drift = series(slices.field().get(0), "model");
    assertThat(drift.getYData()[40] / drift.getYData()[80])
        .isCloseTo(drift.getXData()[40] / drift.getXData()[80], within(0.01));
    double[] band = series(slices.field().get(0), "90% band").getYData();
    assertThat(drift.getYData()[0]).isStrictlyBetween(band[0], band[band.length - 1]);
  }

  @Test
  void theBodePlotMarksTheMarginsOfTheClosedForm() {
    // L(s) = e^(−4s) / (10 s) crosses 1 at 0.1, and −180° at π / 8.
    Plant plant = LAG.withDelays(4);
    List<Plot> plots =
        Bode.of(
            Analysis.of(plant, Laws.controller("pid(5,x1,1,0.05,0,1)", plant, 0))
                .equilibria()
                .get(0)
                .margins()
                .get(0),
            "u");
    assertThat(series(plots.get(0), "gain margin 11.9 dB").getXData()[0])
        .isCloseTo(Math.PI / 8, within(1e-4));
    assertThat(series(plots.get(1), "phase margin 67.1 degrees").getXData()[0])
        .isCloseTo(0.1, within(1e-4));
  }

  @Test
  void aResponseIsCutSoonAfterItSettles() {
    Prediction path =
        LAG.closeLoop(Feedback.linear(new double[] {0})).predict(new double[] {1}, 1000, 1);
    assertThat(Settling.span(path, 1000)).isEqualTo(200);
  }
}
