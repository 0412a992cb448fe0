package org.clmd.examples.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.kernels.Kernels;

/**
 * One of the paper's two experiments, with its parameters.
 *
 * @param methods SCLDMD and CLDMD as the paper sets them, and the automatic estimator
 * @param direct CLDMD as the paper sets it for direct prediction
 * @param start the initial state of the predictions
 */
public record Experiment(
    Plant plant,
    Supplier<Trajectories> data,
    List<Estimator<?>> methods,
    Estimator<CldmdModel> direct,
    Feedback feedback,
    List<Double> start,
    double until) {
  private static final long SEED = 1;

  public static Experiment duffing() {
    return new Experiment(
        Plants.DUFFING,
        () -> new Recorder(Plants.DUFFING, 1, 0.05, -1, 1).record(Recorder.grid(15, 3), SEED),
        List.of(
            Clmd.scldmd()
                .rangeKernel(Kernels.exponential(5))
                .controlKernel(Kernels.exponential(6))
                .domainKernel(Kernels.exponential(7)),
            Clmd.cldmd().rangeKernel(Kernels.exponential(5)),
            Clmd.auto()),
        Clmd.cldmd().rangeKernel(Kernels.exponential(1e8)),
        Feedback.linear(new double[] {-2, -2}),
        List.of(2.0, -2.0),
        10);
  }

  public static Experiment twoLink() {
    return new Experiment(
        Plants.TWO_LINK,
        () ->
            new Recorder(Plants.TWO_LINK, 5, 0.1, 1, 3)
                .record(Recorder.halton(200, 1, 1, 1, 1), SEED),
        List.of(
            Clmd.scldmd()
                .rangeKernel(Kernels.exponential(5))
                .controlKernel(Kernels.exponential(10))
                .domainKernel(Kernels.exponential(15))
                .ridge(1e-3),
            Clmd.cldmd().rangeKernel(Kernels.exponential(10)).ridge(1e-3),
            Clmd.auto()),
        Clmd.cldmd().rangeKernel(Kernels.exponential(1e5)).ridge(1e-7),
        Feedback.linear(new double[] {-5, -5, 0, 0}, new double[] {-15, -15, 0, 0}),
        List.of(1.0, -1.0, 1.0, -1.0),
        15);
  }

  private double[] x0() {
    return start.stream().mapToDouble(v -> v).toArray();
  }

  private double[] times() {
    return Prediction.grid(0, until, 0.05);
  }

  /** Returns the indirect prediction of a model, or the true path of the plant itself. */
  public Prediction path(Plant subject) {
    return subject.closeLoop(feedback).predict(x0(), times());
  }

  public Prediction directPath(Trajectories recorded) {
    return direct.fit(recorded).spectrum(feedback).predict(x0(), times());
  }

  /** Returns the errors of a path, a row for each state, as far as it went. */
  public double[][] errors(Prediction path) {
    Prediction truth = path(plant);
    return IntStream.range(0, start.size())
        .mapToObj(
            i ->
                IntStream.range(0, path.size())
                    .mapToDouble(k -> path.state(k)[i] - truth.state(k)[i])
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Returns the largest absolute state error, which is infinite for a path that stopped early. */
  public double pathError(Prediction path) {
    return path.reason().isPresent()
        ? Double.POSITIVE_INFINITY
        : Stream.of(errors(path))
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .max()
            .orElseThrow();
  }

  /**
   * Returns the 2-norm of the closed-loop field's error at each point, over the largest true norm
   * among them.
   */
  public static double[] fieldErrors(
      Plant model, Plant truth, Feedback feedback, List<double[]> points) {
    ClosedLoop loop = model.closeLoop(feedback);
    ClosedLoop exact = truth.closeLoop(feedback);
    var distance = new org.apache.commons.math3.ml.distance.EuclideanDistance();
    double size =
        points.stream()
            .mapToDouble(x -> distance.compute(exact.field(x), new double[x.length]))
            .max()
            .orElseThrow();
    return points.stream()
        .mapToDouble(x -> distance.compute(loop.field(x), exact.field(x)) / size)
        .toArray();
  }

  /**
   * Returns the largest relative field error on the 9 × 9 grid over [−2, 2]², for a plant of two
   * states.
   */
  public double fieldError(Plant model) {
    return Arrays.stream(fieldErrors(model, plant, feedback, Recorder.grid(9, 2)))
        .max()
        .orElseThrow();
  }
}
