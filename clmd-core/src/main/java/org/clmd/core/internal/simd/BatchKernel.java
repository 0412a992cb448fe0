package org.clmd.core.internal.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Kernel;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;

/** A kernel compiled to array operations, which give k(x, y) for a whole block of points y. */
public final class BatchKernel {
  /** One thread's working arrays, for any kernel. They grow on first use and are then reused. */
  public static final class Registers {
    private double[][] arrays = {};
    private double[] point = {};
  }

  private enum Operation {
    ARGUMENT,
    AFFINE,
    SUM,
    PRODUCT,
    EXP,
    SQRT,
    MAP
  }

  /** One array operation on the results of earlier steps. */
  private record Step(
      Operation operation, int a, int b, double scale, double shift, DoubleUnaryOperator function) {
    Step(Operation operation, int a, int b, double scale, double shift) {
      this(operation, a, b, scale, shift, DoubleUnaryOperator.identity());
    }
  }

  private final Loops loops;
  private final Kernel kernel;
  private final boolean radial;

  /** Empty for a kernel that states no structure. */
  private final List<Step> steps = new ArrayList<>();

  public BatchKernel(Loops loops, Kernel kernel) {
    this.loops = loops;
    this.kernel = kernel;
    this.radial = kernel instanceof RadialKernel;
    if (kernel instanceof RadialKernel structured) {
      new Compiler().compile(structured.profile());
    } else if (kernel instanceof DotProductKernel structured) {
      new Compiler().compile(structured.profile());
    }
  }

  /** Returns whether the profile's argument is the squared distance. */
  public boolean radial() {
    return radial;
  }

  /** Returns the rate if the profile is just exp(rate · s), or else 0. */
  public double exponentialRate() {
    if (steps.isEmpty()) {
      return 0;
    }
    Step last = steps.get(steps.size() - 1);
    return last.operation == Operation.EXP && last.a == 0 ? last.scale : 0;
  }

  /** Returns k(x, y) for each point y of the block, in an array that the registers own. */
  public double[] row(double[] x, PointBlock block, Registers registers) {
    if (registers.arrays.length <= steps.size()) {
      registers.arrays = new double[steps.size() + 1][PointBlock.CAPACITY];
    }
    double[][] r = registers.arrays;
    if (steps.isEmpty()) {
      pairwise(x, block, registers);
      return r[0];
    }
    loops.arguments(radial, x, block.coordinates, r[0], block.length());
    for (int i = 1; i < steps.size(); i++) {
      Step step = steps.get(i);
      run(step, r[step.a], r[step.b], r[i], block.length());
    }
    return r[steps.size() - 1];
  }

  private void pairwise(double[] x, PointBlock block, Registers registers) {
    if (registers.point.length != x.length) {
      registers.point = new double[x.length];
    }
    double[] y = registers.point;
    for (int q = 0; q < block.length(); q++) {
      for (int d = 0; d < y.length; d++) {
        y[d] = block.coordinates[d][q];
      }
      registers.arrays[0][q] = kernel.value(x, y);
    }
  }

  /** The plain loops here are simple enough for C2 to vectorise. */
  private void run(Step step, double[] a, double[] b, double[] out, int length) {
    switch (step.operation) {
      case AFFINE -> affine(step.scale, a, step.shift, out, length);
      case SUM -> sum(a, b, out, length);
      case PRODUCT -> product(a, b, out, length);
      case EXP -> loops.exp(step.scale, a, out, length);
      case SQRT -> sqrt(a, out, length);
      case MAP -> {
        for (int q = 0; q < length; q++) {
          out[q] = step.function.applyAsDouble(a[q]);
        }
      }
      case ARGUMENT -> throw new IllegalStateException("the argument is step 0");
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

  private static void product(double[] a, double[] b, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = a[q] * b[q];
    }
  }

  private static void sqrt(double[] a, double[] out, int length) {
    for (int q = 0; q < length; q++) {
      out[q] = Math.sqrt(a[q]);
    }
  }

  /** A multiple of a step's result; keeping the factor back lets {@code exp} absorb it. */
  private record Scaled(int step, double factor) {}

  /** Appends steps, and reuses any that is already there. */
  private final class Compiler implements Profile.Interpreter<Scaled> {
    private static final int MAX_UNROLLED_POWER = 64;

    void compile(Profile profile) {
      force(profile.interpret(this));
    }

    private Scaled emit(Step step) {
      if (!steps.contains(step)) {
        steps.add(step);
      }
      return new Scaled(steps.indexOf(step), 1);
    }

    private int force(Scaled a) {
      return a.factor == 1 ? a.step : emit(new Step(Operation.AFFINE, a.step, 0, a.factor, 0)).step;
    }

    @Override
    public Scaled argument() {
      return emit(new Step(Operation.ARGUMENT, 0, 0, 0, 0));
    }

    @Override
    public Scaled affine(Scaled a, double scale, double shift) {
      return shift == 0
          ? new Scaled(a.step, a.factor * scale)
          : emit(new Step(Operation.AFFINE, a.step, 0, a.factor * scale, shift));
    }

    @Override
    public Scaled sum(Scaled a, Scaled b) {
      return emit(new Step(Operation.SUM, force(a), force(b), 0, 0));
    }

    @Override
    public Scaled product(Scaled a, Scaled b) {
      return emit(new Step(Operation.PRODUCT, force(a), force(b), 0, 0));
    }

    @Override
    public Scaled exp(Scaled a) {
      return emit(new Step(Operation.EXP, a.step, 0, a.factor, 0));
    }

    @Override
    public Scaled power(Scaled a, double exponent) {
      if (exponent == 0.5) {
        return emit(new Step(Operation.SQRT, force(a), 0, 0, 0));
      }
      if (exponent < 1 || exponent > MAX_UNROLLED_POWER || exponent != Math.rint(exponent)) {
        return map(a, value -> Math.pow(value, exponent));
      }
      if (exponent == 1) {
        return a;
      }
      Scaled half = power(a, Math.floor(exponent / 2));
      return exponent % 2 == 0 ? product(half, half) : product(product(half, half), a);
    }

    @Override
    public Scaled map(Scaled a, DoubleUnaryOperator function) {
      return emit(new Step(Operation.MAP, force(a), 0, 0, 0, function));
    }
  }
}
