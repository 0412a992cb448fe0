package org.clmd.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Path;
import org.clmd.api.Trajectories;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Clmd;
import org.clmd.core.model.AutoModel;
import org.clmd.examples.internal.Experiment;
import org.clmd.io.ModelFile;
import picocli.CommandLine.Command;

@Command(name = "growth", description = "Times the automatic estimator on up to a million samples.")
final class GrowthReport extends Report {
  private static final Experiment DUFFING = Experiment.duffing();

  GrowthReport() {
    super("growth");
  }

  @Override
  void measure() throws IOException {
    Trajectories small = Datasets.duffing(smoke ? 30 : 1640, 1);
    Trajectories large = Datasets.duffing(10 * small.size(), 1);
    AutoModel model = Clmd.fit(small);
    AutoEstimator chosen = Clmd.auto().basisOf(model);
    int repeats = smoke ? 1 : 5;
    header(
        "Auto on the Duffing oscillator",
        small.sampleCount() + " samples",
        large.sampleCount() + " samples",
        "Ratio");
    grow("With tuning", Clmd.auto(), small, large, (repeats + 1) / 2);
    double fitted = grow("With chosen settings", chosen, small, large, 2 * repeats);

    Processes.Baseline numpy =
        Processes.numpy(Datasets.write(small, folder.resolve("small.csv")), Settings.DUFFING, 1);
    header("At " + small.sampleCount() + " samples", "Time", "Field error", "against NumPy");
    // The baseline prints its field at one point only, so its error is that of the same method
    // here.
    row(
        "SCLDMD in NumPy",
        time(numpy.fit()),
        format("%.1e", DUFFING.fieldError(Settings.DUFFING.estimator("exponential").fit(small))),
        "");
    row(
        "Auto with chosen settings",
        time(fitted),
        format("%.1e", DUFFING.fieldError(model)),
        format("%.0f×", numpy.fit() / fitted));

    header("`clmd fit`, cold, in a 512 MB heap", "Time", "Field error");
    cold("data/duffing.csv", ROOT.resolve("data/duffing.csv"), repeats);
    cold(
        "A CSV of " + large.sampleCount() + " samples",
        Datasets.write(large, folder.resolve("large.csv")),
        (repeats + 1) / 2);
  }

  private double grow(
      String label, AutoEstimator estimator, Trajectories small, Trajectories large, int repeats) {
    double more = medianTime(repeats, () -> estimator.fit(large));
    double less = medianTime(repeats, () -> estimator.fit(small));
    row(label, time(less), time(more), times(more / less));
    return less;
  }

  private void cold(String label, Path file, int repeats) {
    Path model = folder.resolve("growth.clmd");
    row(
        label,
        time(medianTime(repeats, () -> Processes.clmd("512m", "fit", file, "-o", model))),
        format("%.1e", DUFFING.fieldError(ModelFile.load(model))));
  }
}
