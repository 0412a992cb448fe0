package org.clmd.benchmarks.internal;

import org.clmd.api.Trajectories;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Clmd;
import org.clmd.core.model.AutoModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The automatic estimator in whole and in parts. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls setUp.
public class AutoBenchmark extends DataBenchmark {
  /** A kernel's spec, a name alone for a width of 1, or nothing to let the estimator choose. */
  @Param("")
  public String kernel;

  private Trajectories runs;
  private AutoEstimator estimator;
  private AutoModel model;
  private double[] x;
  private double[] u;
  private double[] rate;

  @Setup
  public void setUp() {
    runs = load();
    estimator = Clmd.auto().backend(backend).threads(threads);
    estimator = kernel.isBlank() ? estimator : estimator.kernel(Settings.kernel(kernel, 1));
    model = estimator.fit(runs);
    x = runs.get(0).state(0);
    u = runs.get(0).input(0);
    rate = new double[x.length];
  }

  @Benchmark
  public AutoModel fit() {
    return estimator.fit(runs);
  }

  /** The fit without its tuning: what an update, a stream or a cluster pays for these data. */
  @Benchmark
  public AutoModel fold() {
    return estimator.basisOf(model).fit(runs);
  }

  @Benchmark
  public double[] field() {
    model.field(x, u, rate);
    return rate;
  }
}
