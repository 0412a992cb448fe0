package org.clmd.nd4j.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.ComposedKernel;
import org.clmd.api.DotProductKernel;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * Evaluates a kernel between two blocks of points. A profile of built-in operations stays on the
 * device.
 */
final class KernelTile implements Profile.Interpreter<INDArray> {
  private final Arena arena;
  private final INDArray argument;

  private KernelTile(Arena arena, INDArray argument) {
    this.arena = arena;
    this.argument = argument;
  }

  /** Returns k(x, y) for each row x of one matrix and each row y of the other. */
  static INDArray of(Kernel kernel, Matrix xs, Matrix ys, Arena arena) {
    if (kernel instanceof ComposedKernel composed) {
      return composed.interpret(new Parts(composed, xs, ys, arena));
    }
    if (kernel instanceof RadialKernel radial) {
      return radial.profile().interpret(new KernelTile(arena, squaredDistances(xs, ys, arena)));
    }
    if (kernel instanceof DotProductKernel dot) {
      return dot.profile()
          .interpret(
              new KernelTile(arena, arena.times(arena.upload(xs), arena.upload(ys.transpose()))));
    }
    double[][] x = xs.toArray();
    double[][] y = ys.toArray();
    Matrix values = Matrix.zeros(x.length, y.length);
    Arrays.setAll(values.data(), k -> kernel.value(x[k / y.length], y[k % y.length]));
    return arena.upload(values);
  }

  /**
   * Takes differences, since |x|² + |y|² − 2 x·y loses the digits that matter between near points.
   */
  private static INDArray squaredDistances(Matrix xs, Matrix ys, Arena arena) {
    INDArray sum = arena.take(xs.rows(), ys.rows()).assign(0);
    for (int d = 0; d < xs.columns(); d++) {
      Matrix left = Matrix.zeros(xs.rows(), 2);
      Matrix right = Matrix.zeros(2, ys.rows());
      for (int p = 0; p < xs.rows(); p++) {
        left.set(p, 0, xs.get(p, d));
        left.set(p, 1, -1);
      }
      for (int q = 0; q < ys.rows(); q++) {
        right.set(0, q, 1);
        right.set(1, q, ys.get(q, d));
      }
      INDArray difference = arena.times(arena.upload(left), arena.upload(right));
      sum.addi(difference.muli(difference));
    }
    return sum;
  }

  /** Not by address: on CUDA that reads a host pointer, which an array on the device may lack. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isArgument(INDArray a) {
    return a == argument;
  }

  /** Every result but the argument has one reader, and so may be overwritten. */
  private INDArray target(INDArray a) {
    return isArgument(a) ? arena.take(a.rows(), a.columns()) : a;
  }

  private INDArray writable(INDArray a) {
    return isArgument(a) ? target(a).assign(a) : a;
  }

  @Override
  public INDArray argument() {
    return argument;
  }

  @Override
  public INDArray affine(INDArray a, double scale, double shift) {
    INDArray scaled = a.muli(scale, target(a));
    return shift == 0 ? scaled : scaled.addi(shift);
  }

  @Override
  public INDArray sum(INDArray a, INDArray b) {
    return a.addi(b, target(a));
  }

  @Override
  public INDArray product(INDArray a, INDArray b) {
    return a.muli(b, target(a));
  }

  @Override
  public INDArray exp(INDArray a) {
    return Transforms.exp(writable(a), false);
  }

  @Override
  public INDArray power(INDArray a, double exponent) {
    return exponent == 0.5
        ? Transforms.sqrt(writable(a), false)
        : Transforms.pow(writable(a), exponent, false);
  }

  @Override
  public INDArray map(INDArray a, DoubleUnaryOperator function) {
    Matrix values = Arena.download(a);
    Arrays.setAll(values.data(), k -> function.applyAsDouble(values.data()[k]));
    return arena.upload(values);
  }

  /** Joins the tiles of a composed kernel's parts, each of which has one reader. */
  private record Parts(Kernel composed, Matrix xs, Matrix ys, Arena arena)
      implements ComposedKernel.Interpreter<INDArray> {
    @Override
    public INDArray whole(Kernel kernel) {
      return of(kernel, xs, ys, arena);
    }

    @Override
    public INDArray on(Kernel kernel, int[] coordinates, double[] lengths) {
      return of(kernel, select(xs, coordinates, lengths), select(ys, coordinates, lengths), arena);
    }

    private Matrix select(Matrix points, int[] coordinates, double[] lengths) {
      Matrix selected = Matrix.zeros(points.rows(), coordinates.length);
      for (int i = 0; i < coordinates.length; i++) {
        if (coordinates[i] >= points.columns()) {
          throw new InvalidInputException(
              "the kernel "
                  + composed
                  + " reads coordinate "
                  + (coordinates[i] + 1)
                  + " of only "
                  + points.columns());
        }
        for (int p = 0; p < points.rows(); p++) {
          selected.set(p, i, points.get(p, coordinates[i]) / lengths[i]);
        }
      }
      return selected;
    }

    @Override
    public INDArray scaled(INDArray a, double scale) {
      return a.muli(scale);
    }

    @Override
    public INDArray sum(INDArray a, INDArray b) {
      return a.addi(b);
    }

    @Override
    public INDArray product(INDArray a, INDArray b) {
      return a.muli(b);
    }
  }
}
