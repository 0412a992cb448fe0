package org.clmd.core.internal.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.StateFunction;

/**
 * The space of any matrix kernel. aᵀ K(x, y) b is a scalar kernel of the joined points (x, a) and
 * (y, b), so every backend can sum it, though only one pair at a time.
 */
final class GeneralSpace implements ControlSpace {
  private static final class Scratch {
    final double[] x;
    final double[] y;
    final Matrix value;

    Scratch(int n, int size) {
      x = new double[n];
      y = new double[n];
      value = Matrix.zeros(size, size);
    }
  }

  private static final ThreadLocal<Scratch> SCRATCH =
      ThreadLocal.withInitial(() -> new Scratch(0, 0));

  private final VectorKernel kernel;
  private final int size;

  GeneralSpace(VectorKernel kernel, int size) {
    this.kernel = kernel;
    this.size = size;
  }

  /** Returns K between the n values from each offset. */
  private Matrix value(int n, double[] x, double[] y, int yAt) {
    Scratch scratch = SCRATCH.get();
    if (scratch.x.length != n || scratch.value.rows() != size) {
      scratch = new Scratch(n, size);
      SCRATCH.set(scratch);
    }
    System.arraycopy(x, 0, scratch.x, 0, n);
    System.arraycopy(y, yAt, scratch.y, 0, n);
    kernel.value(scratch.x, scratch.y, scratch.value);
    return scratch.value;
  }

  private double joinedValue(double[] x, double[] y) {
    int n = x.length - size;
    Matrix value = value(n, x, y, 0);
    double sum = 0;
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        sum += x[n + a] * value.get(a, b) * y[n + b];
      }
    }
    return sum;
  }

  private WeightedSamples join(WeightedSamples samples) {
    int count = samples.points().rows();
    int n = samples.points().columns();
    return new WeightedSamples(
        Dense.tabulate(
            count,
            n + size,
            (p, i) -> i < n ? samples.points().get(p, i) : samples.weights().get(p, i - n)),
        Dense.tabulate(count, 1, (p, i) -> 1),
        IntStream.rangeClosed(0, samples.groupCount()).map(samples::start).toArray());
  }

  @Override
  public Matrix gram(WeightedSamples samples, LinearAlgebraBackend backend, Execution execution) {
    return backend.gram(this::joinedValue, join(samples), execution);
  }

  @Override
  public Matrix gram(
      WeightedSamples rows,
      WeightedSamples columns,
      LinearAlgebraBackend backend,
      Execution execution) {
    return backend.gram(this::joinedValue, join(rows), join(columns), execution);
  }

  @Override
  public Matrix superpose(
      WeightedSamples samples,
      Matrix coefficients,
      LinearAlgebraBackend backend,
      Execution execution) {
    StateFunction function = combine(samples, coefficients);
    double[][] rows = new double[samples.points().rows()][];
    execution.forEach(rows.length, p -> rows[p] = function.evaluate(samples.points().row(p)));
    return Dense.columns(Matrix.of(rows), coefficients.columns(), function.size());
  }

  @Override
  public StateFunction combine(WeightedSamples samples, Matrix coefficients) {
    int outputs = coefficients.columns();
    Matrix products = Occupations.spread(samples, coefficients);
    return new StateFunction() {
      @Override
      public int size() {
        return size * outputs;
      }

      @Override
      public void evaluate(double[] x, double[] out) {
        Arrays.fill(out, 0, size(), 0);
        for (int p = 0; p < products.columns(); p++) {
          Matrix value = value(x.length, x, samples.points().data(), p * x.length);
          for (int o = 0; o < size(); o++) {
            for (int b = 0; b < size; b++) {
              out[o] += value.get(o / outputs, b) * products.get(b * outputs + o % outputs, p);
            }
          }
        }
      }
    };
  }
}
