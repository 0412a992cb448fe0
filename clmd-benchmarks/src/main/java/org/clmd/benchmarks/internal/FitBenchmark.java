package org.clmd.benchmarks.internal;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.WeightedSamples;
import org.clmd.core.Estimator;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.paper.Occupations;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.ScldmdModel;
import org.clmd.io.DataReader;
import org.clmd.quadrature.Quadratures;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** SCLDMD in whole and in parts. Any parameter takes a list, as in {@code -p states=2,4,8}. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls setUp.
public class FitBenchmark {
  /** {@code duffing} or {@code two-link} from data/, or {@code chain} with the next four sizes. */
  @Param("chain")
  public String data;

  @Param("200")
  public int trajectories;

  @Param("51")
  public int samples;

  @Param("4")
  public int states;

  @Param("2")
  public int inputs;

  @Param({"exponential", "gaussian", "matern"})
  public String kernel;

  @Param("java")
  public String backend;

  @Param({"true", "false"})
  public String simd;

  @Param({"1", "2"})
  public int threads;

  private Trajectories runs;
  private Estimator<ScldmdModel> estimator;
  private LinearAlgebraBackend algebra;
  private Kernel range;
  private Kernel control;
  private Occupations occupations;
  private WeightedSamples byInput;
  private Matrix coefficients;
  private Feedback law;
  private ScldmdModel model;
  private ClosedLoop loop;
  private double[] x;
  private double[] rate;

  @Setup
  public void setUp() {
    // Each set of parameters has a JVM of its own, in which SIMD has not been chosen yet.
    System.setProperty("clmd.simd", simd);
    runs =
        data.equals("chain")
            ? Datasets.chain(trajectories, samples, states, inputs)
            : DataReader.of().read(Report.ROOT.resolve("data/" + data + ".csv"));
    Settings settings = data.equals("duffing") ? Settings.DUFFING : Settings.TWO_LINK;
    algebra = Plugins.backend(backend);
    estimator = settings.estimator(kernel).backend(algebra).threads(threads);
    range = Settings.kernel(kernel, settings.range());
    control = Settings.kernel(kernel, settings.control());
    occupations = Occupations.of(runs, Quadratures.simpson());
    Matrix weights = occupations.controlled().weights();
    byInput = occupations.controlled().withWeights(Dense.columns(weights, 1, weights.columns()));
    law = Settings.law(runs.signals());
    model = estimator.fit(runs);
    coefficients = Matrix.of(model.displacements()).transpose();
    loop = model.closeLoop(law);
    x = runs.get(0).state(0);
    rate = new double[x.length];
  }

  /**
   * Every pass over pairs that a fit makes: G_r, G_β, and the one that stands for I under all laws.
   */
  @Benchmark
  public List<Matrix> gram() {
    Execution execution = Execution.serial().withThreads(threads);
    return List.of(
        algebra.gram(range, occupations.plain(), execution),
        algebra.gram(control, occupations.controlled(), execution),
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
