package org.clmd.core.internal.simd;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.ComposedKernel;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.RadialKernel;
import org.clmd.core.internal.simd.KernelCompiler.Operation;
import org.clmd.core.internal.simd.KernelCompiler.Step;

/** A kernel compiled to array operations, which give k(x, y) for a whole block of points y. */
public final class BatchKernel {
  /** One thread's working arrays, for any kernel. They grow on first use and are then reused. */
  public static final class Registers {
    private double[][] arrays = {};

    /** Two points of each length. */
    private double[][][] points = {};

    private double[][] points(int length) {
      if (points.length <= length) {
        points = new double[length + 1][][];
        Arrays.setAll(points, n -> new double[2][n]);
      }
      return points[length];
    }
  }

  private final Loops loops;
  private final Kernel kernel;
  private final List<Step> steps;

  /** The fewest coordinates that a point may have. */
  private final int reach;

  public BatchKernel(Loops loops, Kernel kernel) {
    this.loops = loops;
    this.kernel = kernel;
    steps = KernelCompiler.compile(kernel);
    reach = steps.stream().mapToInt(step -> step.view().reach()).max().orElseThrow();
  }

  /** Returns whether the kernel is a profile of the squared distance. */
  public boolean radial() {
    return kernel instanceof RadialKernel;
  }

  /** Returns the rate if the kernel is just a profile exp(rate · s), or else 0. */
  public double exponentialRate() {
    Step last = steps.get(steps.size() - 1);
    return last.operation() == Operation.EXP && last.a() == 0 && !(kernel instanceof ComposedKernel)
        ? last.scale()
        : 0;
  }

  /** Returns k(x, y) for each point y of the block, in an array that the registers own. */
  public double[] row(double[] x, PointBlock block, Registers registers) {
    if (x.length < reach) {
      throw new InvalidInputException(
          "the kernel " + kernel + " reads coordinate " + reach + " of only " + x.length);
    }
    if (registers.arrays.length < steps.size()) {
      registers.arrays = new double[steps.size()][PointBlock.CAPACITY];
    }
    for (int i = 0; i < steps.size(); i++) {
      run(steps.get(i), x, block, registers, registers.arrays[i]);
    }
    return registers.arrays[steps.size() - 1];
  }

  /** The plain loops here are simple enough for C2 to vectorise. */
  private void run(Step step, double[] x, PointBlock block, Registers registers, double[] out) {
    double[] a = registers.arrays[step.a()];
    double[] b = registers.arrays[step.b()];
    int length = block.length();
    switch (step.operation()) {
      case DISTANCE -> arguments(true, step.view(), x, block, out);
      case DOT -> arguments(false, step.view(), x, block, out);
      case PAIRWISE -> pairwise(step, x, block, registers, out);
      case AFFINE -> affine(step.scale(), a, step.shift(), out, length);
      case SUM -> sum(a, b, out, length);
      case PRODUCT -> loops.product(a, b, out, length);
      case RECIPROCAL -> reciprocal(a, out, length);
      case SQRT -> sqrt(a, out, length);
      case EXP -> loops.exp(step.scale(), a, out, length);
      case LOG -> loops.log(a, out, length);
      case MAP -> {
        for (int q = 0; q < length; q++) {
          out[q] = step.function().applyAsDouble(a[q]);
        }
      }
    }
  }

  private void arguments(boolean radial, View view, double[] x, PointBlock block, double[] out) {
    if (view.isWhole()) {
      loops.arguments(radial, x, block.coordinates, out, block.length());
      return;
    }
    Arrays.fill(out, 0, block.length(), 0);
    for (int i = 0; i < view.size(x); i++) {
      int d = view.coordinate(i);
      if (radial) {
        addSquares(view.factor(i), x[d], block.coordinates[d], out);
      } else {
        double scaled = view.factor(i) * x[d] * view.factor(i);
        loops.axpy(scaled, block.coordinates[d], 0, out, 0, block.length());
      }
    }
  }

  private static void addSquares(double factor, double x, double[] y, double[] out) {
    for (int q = 0; q < y.length; q++) {
      double difference = factor * (x - y[q]);
      out[q] += difference * difference;
    }
  }

  private static void pairwise(
      Step step, double[] x, PointBlock block, Registers registers, double[] out) {
    View view = step.view();
    double[][] pair = registers.points(view.size(x));
    for (int i = 0; i < pair[0].length; i++) {
      pair[0][i] = view.factor(i) * x[view.coordinate(i)];
    }
    for (int q = 0; q < block.length(); q++) {
      for (int i = 0; i < pair[1].length; i++) {
        pair[1][i] = view.factor(i) * block.coordinates[view.coordinate(i)][q];
      }
      out[q] = step.kernel().value(pair[0], pair[1]);
    }
  }

  private static void affine(double scale, double[] a, double shift, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = scale * a[q] + shift;
    }
  }

  private static void sum(double[] a, double[] b, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = a[q] + b[q];
    }
  }

  private static void reciprocal(double[] a, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = 1 / a[q];
    }
  }

  private static void sqrt(double[] a, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = Math.sqrt(a[q]);
    }
  }
}
