package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.WeightedSamples;

/**
 * A backend whose sums over pairs run on the executors, block by block, and whose decompositions
 * run here.
 */
final class ClusterBackend extends DelegatingBackend {
  private final JavaSparkContext spark;
  private final String name;

  ClusterBackend(JavaSparkContext spark, String name) {
    super(Plugins.backend(name));
    this.spark = spark;
    this.name = name;
  }

  /** What a task does with the slabs, a kernel and a backend. */
  private interface Job extends Serializable {
    Matrix run(int task, List<Slab> slabs, Kernel kernel, LinearAlgebraBackend backend);
  }

  private List<Matrix> run(int tasks, List<Slab> slabs, Kernel kernel, Job job) {
    String spec =
        kernel
            .spec()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "a kernel reaches the executors by name, so it needs a provider and spec(), and a vector kernel needs terms()"))
            .toString();
    String backend = name;
    Broadcast<List<Slab>> shared = spark.broadcast(slabs);
    try {
      return spark
          .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
          .map(
              task ->
                  job.run(task, shared.value(), Plugins.kernel(spec), Plugins.backend(backend))
                      .toArray())
          .collect()
          .stream()
          .map(Matrix::of)
          .toList();
    } finally {
      shared.destroy();
    }
  }

  private List<Slab> split(WeightedSamples samples) {
    return Slab.split(samples, (int) Math.ceil(Math.sqrt(4.0 * spark.defaultParallelism())));
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    List<Slab> slabs = split(samples);
    Matrix gram = Matrix.zeros(samples.groupCount(), samples.groupCount());
    fill(
        gram,
        kernel,
        slabs,
        IntStream.range(0, slabs.size())
            .boxed()
            .flatMap(i -> IntStream.range(i, slabs.size()).mapToObj(j -> new int[] {i, j}))
            .toList());
    for (int i = 0; i < gram.rows(); i++) {
      for (int j = 0; j < i; j++) {
        gram.set(i, j, gram.get(j, i));
      }
    }
    return gram;
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    List<Slab> down = split(rows);
    List<Slab> slabs = Stream.concat(down.stream(), split(columns).stream()).toList();
    Matrix gram = Matrix.zeros(rows.groupCount(), columns.groupCount());
    fill(
        gram,
        kernel,
        slabs,
        IntStream.range(0, down.size())
            .boxed()
            .flatMap(
                i -> IntStream.range(down.size(), slabs.size()).mapToObj(j -> new int[] {i, j}))
            .toList());
    return gram;
  }

  private void fill(Matrix gram, Kernel kernel, List<Slab> slabs, List<int[]> pairs) {
    List<Matrix> blocks =
        run(
            pairs.size(),
            slabs,
            kernel,
            (task, all, k, backend) ->
                backend.gram(
                    k,
                    all.get(pairs.get(task)[0]).samples(),
                    all.get(pairs.get(task)[1]).samples(),
                    Execution.serial()));
    for (int task = 0; task < pairs.size(); task++) {
      Matrix block = blocks.get(task);
      int at =
          slabs.get(pairs.get(task)[0]).firstGroup() * gram.columns()
              + slabs.get(pairs.get(task)[1]).firstGroup();
      for (int i = 0; i < block.rows(); i++) {
        System.arraycopy(block.row(i), 0, gram.data(), at + i * gram.columns(), block.columns());
      }
    }
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    List<Slab> slabs = split(samples);
    double[][] rows = coefficients.toArray();
    return Matrix.of(
        run(
                slabs.size(),
                slabs,
                kernel,
                (task, all, k, backend) ->
                    superpose(Matrix.of(all.get(task).points()), all, rows, k, backend))
            .stream()
            .flatMap(part -> Stream.of(part.toArray()))
            .toArray(double[][]::new));
  }

  private static Matrix superpose(
      Matrix points,
      List<Slab> slabs,
      double[][] coefficients,
      Kernel kernel,
      LinearAlgebraBackend backend) {
    Matrix sums =
        slabs.stream()
            .map(
                slab -> {
                  int groups = slab.starts().length - 1;
                  double[] integrals =
                      backend.integrals(kernel, slab.samples(), points, Execution.serial()).data();
                  return backend.multiply(
                      Matrix.of(
                              Arrays.copyOfRange(
                                  coefficients, slab.firstGroup(), slab.firstGroup() + groups))
                          .transpose(),
                      Matrix.wrap(groups, integrals.length / groups, integrals),
                      Execution.serial());
                })
            .reduce(ClusterBackend::add)
            .orElseThrow();
    int outputs = sums.rows();
    Matrix values = Matrix.zeros(points.rows(), sums.data().length / points.rows());
    for (int p = 0; p < values.rows(); p++) {
      for (int o = 0; o < values.columns(); o++) {
        values.set(p, o, sums.get(o % outputs, o / outputs * points.rows() + p));
      }
    }
    return values;
  }

  private static Matrix add(Matrix sum, Matrix part) {
    Arrays.setAll(sum.data(), i -> sum.data()[i] + part.data()[i]);
    return sum;
  }

  /** The driver alone would form a series, so none is chosen unasked. */
  @Override
  public double pairCost() {
    return 0;
  }

  @Override
  public String description() {
    return "sums on Spark; " + super.description();
  }
}
