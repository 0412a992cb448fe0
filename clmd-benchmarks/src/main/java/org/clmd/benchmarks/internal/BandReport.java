package org.clmd.benchmarks.internal;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.control.Band;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "band",
    description = "How much of the truth the 90%% band holds, on simulated plants.")
final class BandReport extends Report {
  private static final double SHARE = 0.9;
  private static final Integration INTEGRATION = Integration.defaults().tolerance(1e-7).bound(100);

  @Parameters(
      paramLabel = "FOLDER",
      arity = "1..*",
      description =
          "A noisy train.csv and an exact test.csv, as clmd-benchmarks/plants/plants.py writes them.")
  private List<Path> plants = List.of();

  BandReport() {
    super("band");
  }

  @Override
  void measure() {
    DataReader reader = DataReader.of().hold(true);
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    header("Plant", "Verdict", "Truth within the band");
    for (Path plant : plants) {
      Model model = Clmd.fit(reader.read(plant.resolve("train.csv")));
      double held =
          reader.read(plant.resolve("test.csv")).list().stream()
              .mapToDouble(run -> held(model, run))
              .average()
              .orElseThrow();
      all.accept(held);
      row(
          String.valueOf(plant.getFileName()),
          model
              .verdict()
              .map(verdict -> verdict.grade().name().toLowerCase(Locale.ROOT))
              .orElse("-"),
          format("%.0f%%", 100 * held));
    }
    row("mean", "", format("%.1f%%", 100 * all.getAverage()));
  }

  /** Returns the share of a run's later states within the band. What a prediction misses is out. */
  private static double held(Model model, Trajectory run) {
    ControlLaw input = ControlLaw.recorded(run, true);
    Band band =
        Band.of(
            model,
            SHARE,
            plant -> plant.closeLoop(input).predict(run.state(0), run.times(), INTEGRATION));
    double[] turns = model.periods();
    int inside = 0;
    for (int k = 1; k < band.size(); k++) {
      for (int i = 0; i < run.stateCount(); i++) {
        double half = (band.upper(k)[i] - band.lower(k)[i]) / 2;
        double error = run.state(k, i) - band.lower(k)[i] - half;
        inside +=
            Math.abs(turns[i] > 0 ? Math.IEEEremainder(error, turns[i]) : error) <= half ? 1 : 0;
      }
    }
    return (double) inside / ((run.size() - 1) * run.stateCount());
  }
}
