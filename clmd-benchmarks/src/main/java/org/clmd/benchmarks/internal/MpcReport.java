package org.clmd.benchmarks.internal;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.clmd.api.NumericalException;
import org.clmd.core.Clmd;
import org.clmd.core.control.Mpc;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Controller;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.examples.internal.Plants;
import org.clmd.io.DataReader;
import picocli.CommandLine.Command;

@Command(
    name = "mpc",
    description = "Times the warm steps of MPC as it swings up the tutorial's pendulum.")
final class MpcReport extends Report {
  private static final double PERIOD = 0.05;
  private static final int HORIZON = 40;
  private static final double TORQUE = 2.5;

  /** Each run lasts 8 s, of which the first 3 hold the swing. */
  private static final int STEPS = 160;

  private static final int SWING = 60;

  /** The sensors' noise, which keeps a step at rest from having nothing to do. */
  private static final double[] NOISE = {0.002, 0.02};

  /** Keeps the timed evaluations from being optimised away. */
  double sink;

  MpcReport() {
    super("mpc");
  }

  @Override
  void measure() {
    DataReader reader = DataReader.of().states("angle").inputs("torque").hold(true).rows(0, 5000);
    Model model = Clmd.fit(Clmd.secondOrder(reader.read(ROOT.resolve("data/pendulum.csv"))));
    header(
        "Warm MPC step, 40 periods ahead",
        "Field",
        "Median",
        "in fields",
        "Median in the swing",
        "in fields",
        "Worst");
    measure("Learned model", model, 2);
    measure("Learned model, angle alone measured", model, 1);
    KnownPlant known =
        KnownPlant.of(model.signals(), Plants.PENDULUM::field)
            .withPeriods(model.periods())
            .withRange(model.coverage().lower(), model.coverage().upper())
            .withInputRange(new double[] {-6}, new double[] {6});
    measure("True equations, with the log's ranges", known, 2);
  }

  private void measure(String label, Plant plant, int measured) {
    Mpc mpc =
        Mpc.of(plant, new double[] {Math.PI, 0}, PERIOD, HORIZON)
            .readingWeights(10, 1)
            .inputBounds(new double[] {-TORQUE}, new double[] {TORQUE})
            .design();
    int runs = smoke ? 1 : 21;
    for (int seed = 0; seed < (smoke ? 0 : 100); seed++) {
      swingUp(mpc, measured, -1 - seed);
    }
    double[][] times = new double[runs][];
    double[] fields = new double[runs];
    for (int seed = 0; seed < runs; seed++) {
      times[seed] = swingUp(mpc, measured, seed);
      fields[seed] = fieldTime(plant);
    }
    double field = median(DoubleStream.of(fields));
    double all = median(Stream.of(times).flatMapToDouble(DoubleStream::of));
    double swing = median(Stream.of(times).flatMapToDouble(run -> Arrays.stream(run, 0, SWING)));
    row(
        label,
        format("%.0f ns", 1e9 * field),
        time(all),
        format("%.0f", all / field),
        time(swing),
        format("%.0f", swing / field),
        time(Stream.of(times).flatMapToDouble(DoubleStream::of).max().orElseThrow()));
  }

  /** Returns the seconds that each step after the first took, on the true plant. */
  private static double[] swingUp(Mpc mpc, int measured, int seed) {
    Random random = new Random(seed);
    Mpc.Run run = mpc.start();
    DoubleStream.Builder times = DoubleStream.builder();
    ControlLaw timed =
        (t, x) -> {
          double[] y = new double[measured];
          Arrays.setAll(y, i -> x[i] + NOISE[i] * random.nextGaussian());
          long start = System.nanoTime();
          double[] u = run.step(y).input();
          times.add(1e-9 * (System.nanoTime() - start));
          return u;
        };
    double[] end =
        Plants.PENDULUM
            .closeLoop(Controller.sampled(PERIOD, () -> timed))
            .predict(new double[2], STEPS * PERIOD, PERIOD)
            .finalState();
    if (Math.cos(end[0]) > -0.99) {
      throw new NumericalException("the pendulum did not swing up with seed " + seed);
    }
    return times.build().skip(1).toArray();
  }

  private double fieldTime(Plant plant) {
    int count = 100_000;
    double[] x = new double[2];
    double[] u = {1};
    double[] rate = new double[2];
    long start = System.nanoTime();
    for (int k = 0; k < count; k++) {
      x[0] = Math.PI * k / count;
      plant.field(x, u, rate);
      sink += rate[1];
    }
    return 1e-9 * (System.nanoTime() - start) / count;
  }

  private static double median(DoubleStream values) {
    return StatUtils.percentile(values.toArray(), 50);
  }
}
