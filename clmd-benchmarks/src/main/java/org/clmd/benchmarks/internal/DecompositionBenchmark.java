package org.clmd.benchmarks.internal;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.kernels.Kernels;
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

/** A backend's decompositions, on a Gram matrix and on a product of two. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls setUp.
public class DecompositionBenchmark {
  @Param({"200", "700"})
  public int trajectories;

  @Param("java")
  public String backend;

  private LinearAlgebraBackend algebra;
  private Matrix gram;
  private Matrix product;

  @Setup
  public void setUp() {
    algebra = Plugins.backend(backend);
    Trajectories data = Datasets.chain(trajectories, 11, 4, 2);
    gram = algebra.gram(Kernels.gaussian(0.5), Datasets.weighted(data, 0, 3), Execution.parallel());
    product =
        algebra.multiply(
            gram,
            algebra.gram(
                Kernels.gaussian(0.2), Datasets.weighted(data, 0, 1), Execution.parallel()),
            Execution.parallel());
  }

  @Benchmark
  public Optional<Matrix> cholesky() {
    return algebra.cholesky(gram, Execution.parallel());
  }

  @Benchmark
  public LinearAlgebraBackend.SymmetricEigen symmetricEigen() {
    return algebra.symmetricEigen(gram, Execution.parallel());
  }

  @Benchmark
  public LinearAlgebraBackend.Svd svd() {
    return algebra.svd(product, Execution.parallel());
  }

  @Benchmark
  public LinearAlgebraBackend.Eigen eigen() {
    return algebra.eigen(product, Execution.parallel());
  }
}
