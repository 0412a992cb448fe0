package org.clmd.benchmarks.internal;

import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.WeightedSamples;
import org.clmd.core.Estimator;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.GramMethod;
import org.clmd.core.model.ScldmdModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** SCLDMD in whole and in parts. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls setUp.
public class FitBenchmark extends DataBenchmark {
  /** A kernel's spec, or a name alone for the paper's widths. */
  @Param({"exponential", "gaussian", "matern"})
  public String kernel;

  /** How {@link #fit} forms its matrices. */
  @Param("AUTO")
  public GramMethod gram;

  private Trajectories runs;
  private Estimator<ScldmdModel> estimator;
  private LinearAlgebraBackend algebra;
  private Kernel range;
  private Kernel control;
  private WeightedSamples plain;
  private WeightedSamples controlled;
  private WeightedSamples byInput;
  private Matrix coefficients;
  private Feedback law;
  private ScldmdModel model;
  private ClosedLoop loop;
  private double[] x;
  private double[] rate;

  @Setup
  public void setUp() {
    runs = load();
    Settings settings = data.equals("duffing") ? Settings.DUFFING : Settings.TWO_LINK;
    algebra = Plugins.backend(backend);
    estimator = settings.estimator(kernel).gram(gram).backend(algebra).threads(threads);
    range = Settings.kernel(kernel, settings.range());
    control = Settings.kernel(kernel, settings.control());
    int channels = 1 + runs.signals().inputCount();
    plain = Datasets.weighted(runs, 0, 1);
    controlled = Datasets.weighted(runs, 0, channels);
    byInput = Datasets.weighted(runs, Math.min(1, channels - 1), channels);
    law = Settings.law(runs.signals());
    model = estimator.fit(runs);
    coefficients = Matrix.of(model.displacements()).transpose();
    loop = model.closeLoop(law);
    x = runs.get(0).state(0);
    rate = new double[x.length];
  }

  /**
   * The backend's own sums over pairs, as a fit makes them: G_r, G_β, and the one that stands for I
   * under all laws.
   */
  @Benchmark
  public List<Matrix> gram() {
    Execution execution = Execution.serial().withThreads(threads);
    return List.of(
        algebra.gram(range, plain, execution),
        algebra.gram(control, controlled, execution),
        algebra.superpose(control, byInput, coefficients, execution));
  }

  /** The baseline's work: a fit and one closed loop. */
  @Benchmark
  public ClosedLoop fit() {
    return estimator.fit(runs).closeLoop(law);
  }

  @Benchmark
  public ClosedLoop closeLoop() {
    return model.closeLoop(law);
  }

  @Benchmark
  public double[] field() {
    loop.field(x, rate);
    return rate;
  }
}
