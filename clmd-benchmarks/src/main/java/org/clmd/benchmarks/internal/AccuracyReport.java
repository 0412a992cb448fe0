package org.clmd.benchmarks.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.examples.internal.Experiment;
import org.clmd.examples.internal.Plants;
import org.clmd.examples.internal.Recorder;
import org.clmd.io.DataReader;
import picocli.CommandLine.Command;

@Command(
    name = "accuracy",
    description =
        "Compares the three methods on the files in data/, and over six plants, three noise levels and five seeds.")
final class AccuracyReport extends Report {
  private static final double[] NOISES = {0, 0.001, 0.01};
  private static final int PROBES = 200;
  private static final List<Estimator<?>> METHODS =
      List.of(Clmd.auto(), Clmd.scldmd(), Clmd.cldmd());

  /** A plant, how it is recorded, and the half sides of the box that its runs start in. */
  private record Case(String name, Recorder recorder, List<Double> halves) {
    Case(String name, Plant plant, double duration, double step, Double... halves) {
      this(name, new Recorder(plant, duration, step, 1, 3), List.of(halves));
    }

    List<double[]> box(int count, double share) {
      return Recorder.halton(count, halves.stream().mapToDouble(half -> share * half).toArray());
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case("Duffing", Plants.DUFFING, 1, 0.05, 3.0, 3.0),
          new Case("Pendulum", Plants.PENDULUM, 1, 0.05, 4.0, 4.0),
          new Case("Van der Pol", Plants.VAN_DER_POL, 1, 0.05, 3.0, 3.0),
          new Case("Lorenz", Plants.LORENZ, 0.2, 0.01, 15.0, 15.0, 30.0),
          new Case("Two-link arm", Plants.TWO_LINK, 0.5, 0.025, 1.0, 1.0, 1.0, 1.0),
          new Case("Quadrotor", Plants.QUADROTOR, 1, 0.05, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0));

  AccuracyReport() {
    super("accuracy");
  }

  @Override
  void measure() {
    header(
        "File",
        "auto",
        "scldmd, paper's settings",
        "cldmd, paper's settings",
        "scldmd, cross-validated",
        "cldmd, cross-validated");
    for (String name :
        smoke
            ? List.of("duffing")
            : List.of("duffing", "duffing-wide", "duffing-noisy", "two-link")) {
      file(name);
    }
    header("Plant", "Noise", "auto", "scldmd", "cldmd", "Within 2 sd");
    for (Case plant : CASES.subList(0, smoke ? 1 : CASES.size())) {
      for (double noise : NOISES) {
        compare(plant, noise);
      }
    }
  }

  private void file(String name) {
    Trajectories data = DataReader.of().read(ROOT.resolve("data/" + name + ".csv"));
    boolean arm = name.equals("two-link");
    Experiment experiment = arm ? Experiment.twoLink() : Experiment.duffing();
    Stream<String> errors =
        Stream.of(
                Clmd.auto(),
                experiment.methods().get(0),
                experiment.methods().get(1),
                Clmd.scldmd(),
                Clmd.cldmd())
            .map(method -> method.fit(data))
            .map(
                model ->
                    format(
                        "%.1e",
                        arm
                            ? experiment.pathError(experiment.path(model))
                            : experiment.fieldError(model)));
    row(Stream.concat(Stream.of(name), errors).toArray(String[]::new));
  }

  private void compare(Case plant, double noise) {
    Plant truth = plant.recorder.plant();
    Feedback law = Settings.law(truth.signals());
    List<double[]> probes = plant.box(PROBES, 2.0 / 3);
    double[][] errors = new double[METHODS.size()][smoke ? 1 : 5];
    DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    for (int seed = 0; seed < errors[0].length; seed++) {
      Trajectories data =
          noisy(plant.recorder.record(plant.box(smoke ? 20 : 225, 1), seed), noise, seed);
      for (int i = 0; i < METHODS.size(); i++) {
        Model model = METHODS.get(i).fit(data);
        errors[i][seed] = StatUtils.max(Experiment.fieldErrors(model, truth, law, probes));
        if (model instanceof AutoModel auto) {
          probes.forEach(x -> covered.accept(covered(auto, truth, x, law.input(x))));
        }
      }
    }
    List<String> cells =
        new ArrayList<>(List.of(plant.name, noise == 0 ? "none" : format("%.1f%%", 100 * noise)));
    Stream.of(errors)
        .forEach(
            own ->
                cells.add(
                    format("%.1e", StatUtils.percentile(own, 50))
                        + format(" (%.1e)", StatUtils.max(own))));
    cells.add(noise == 0 ? "" : format("%.0f%%", 100 * covered.getAverage()));
    row(cells.toArray(String[]::new));
  }

  /**
   * Returns the share of the field's entries that are within two standard deviations of the truth.
   */
  private static double covered(AutoModel model, Plant truth, double[] x, double[] u) {
    double[] field = model.field(x, u);
    double[] exact = truth.field(x, u);
    double[] deviations = model.standardDeviation(x, u);
    return IntStream.range(0, x.length)
            .filter(i -> Math.abs(field[i] - exact[i]) <= 2 * deviations[i])
            .count()
        / (double) x.length;
  }

  /** Adds white noise to each state, as a share of its standard deviation. */
  private static Trajectories noisy(Trajectories clean, double share, long seed) {
    Random random = new Random(~seed);
    int n = clean.signals().stateCount();
    double[] deviations =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    new StandardDeviation(false)
                        .evaluate(
                            clean.list().stream()
                                .flatMapToDouble(
                                    run ->
                                        IntStream.range(0, run.size())
                                            .mapToDouble(k -> run.state(k, i)))
                                .toArray()))
            .toArray();
    List<Trajectory> runs = new ArrayList<>();
    for (Trajectory run : clean) {
      Matrix states = Matrix.zeros(run.size(), n);
      Arrays.setAll(
          states.data(),
          e -> run.state(e / n, e % n) + share * deviations[e % n] * random.nextGaussian());
      runs.add(run.withStates(states));
    }
    return Trajectories.of(runs);
  }
}
