package org.clmd.core.internal.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scratch;
import org.clmd.core.internal.field.StateFunction;

/**
 * The space of any matrix kernel. aᵀ K(x, y) b is a scalar kernel of the joined points (x, a) and
 * (y, b), so every backend can sum it, though only one pair at a time.
 */
final class GeneralSpace implements ControlSpace {
  /** The arguments and the value of one call of the kernel. */
  private final class Call {
    final double[] x = new double[n];
    final double[] y = new double[n];
    final Matrix value = Matrix.zeros(size, size);

    /** Returns K between the first n values of a and the n from {@code bAt} of b. */
    Matrix value(double[] a, double[] b, int bAt) {
      System.arraycopy(a, 0, x, 0, n);
      System.arraycopy(b, bAt, y, 0, n);
      Arrays.fill(value.data(), 0);
      kernel.value(x, y, value);
      return value;
    }
  }

  private final Scratch<Call> calls = new Scratch<>(Call::new);
  private final VectorKernel kernel;
  private final int n;
  private final int size;

  GeneralSpace(VectorKernel kernel, int n, int size) {
    this.kernel = kernel;
    this.n = n;
    this.size = size;
  }

  private double joinedValue(double[] x, double[] y) {
    Call call = calls.borrow();
    Matrix value = call.value(x, y, 0);
    double sum = 0;
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        sum += x[n + a] * value.get(a, b) * y[n + b];
      }
    }
    calls.release(call);
    return sum;
  }

  private WeightedSamples join(WeightedSamples samples) {
    int count = samples.points().rows();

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
        Call call = calls.borrow();
        for (int p = 0; p < products.columns(); p++) {
          Matrix value = call.value(x, samples.points().data(), p * n);
          for (int o = 0; o < size(); o++) {
            for (int b = 0; b < size; b++) {
              out[o] += value.get(o / outputs, b) * products.get(b * outputs + o % outputs, p);
            }
          }
        }
        calls.release(call);
      }
    };
  }
}
