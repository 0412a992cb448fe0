package org.clmd.core.internal.simd;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.ComposedKernel;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Kernel;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;

/** Turns a kernel's formula into a list of array operations, in which none is repeated. */
final class KernelCompiler
    implements Profile.Interpreter<KernelCompiler.Scaled>,
        ComposedKernel.Interpreter<KernelCompiler.Scaled> {
  enum Operation {
    DISTANCE,
    DOT,
    PAIRWISE,
    AFFINE,
    SUM,
    PRODUCT,
    RECIPROCAL,
    SQRT,
    EXP,
    LOG,
    MAP
  }

  /** One array operation, on the points or on the results a and b of earlier steps. */
  record Step(
      Operation operation,
      int a,
      int b,
      double scale,
      double shift,
      DoubleUnaryOperator function,
      View view,
      Kernel kernel) {}

  /** A multiple of a step's result; keeping the factor back lets {@code exp} absorb it. */
  record Scaled(int step, double factor) {}

  private static final DoubleUnaryOperator NO_FUNCTION = DoubleUnaryOperator.identity();

  private final List<Step> steps = new ArrayList<>();

  /** The part of the kernel that is being compiled, and what it reads. */
  private Kernel part;

  private View view = View.WHOLE;

  private KernelCompiler(Kernel kernel) {
    part = kernel;
  }

  /** Returns the steps, of which the last gives the kernel. */
  static List<Step> compile(Kernel kernel) {
    KernelCompiler compiler = new KernelCompiler(kernel);
    int result =
        compiler.force(
            kernel instanceof ComposedKernel composed
                ? composed.interpret(compiler)
                : compiler.whole(kernel));
    return List.copyOf(compiler.steps.subList(0, result + 1));
  }

  private Scaled emit(Step step) {
    if (!steps.contains(step)) {
      steps.add(step);
    }
    return new Scaled(steps.indexOf(step), 1);
  }

  private Scaled emit(Operation operation, int a, int b, double scale, double shift) {
    return emit(new Step(operation, a, b, scale, shift, NO_FUNCTION, view, part));
  }

  private Scaled emit(Operation operation, Scaled a) {
    return emit(operation, force(a), 0, 0, 0);
  }

  private int force(Scaled a) {
    return a.factor == 1 ? a.step : emit(Operation.AFFINE, a.step, 0, a.factor, 0).step;
  }

  @Override
  public Scaled whole(Kernel kernel) {
    return leaf(kernel, View.WHOLE);
  }

  @Override
  public Scaled on(Kernel kernel, int[] coordinates, double[] lengths) {
    return leaf(kernel, new View(coordinates, Arrays.stream(lengths).map(l -> 1 / l).toArray()));
  }

  private Scaled leaf(Kernel kernel, View read) {
    part = kernel;
    view = read;
    if (kernel instanceof RadialKernel radial) {
      return radial.profile().interpret(this);
    }
    if (kernel instanceof DotProductKernel dot) {
      return dot.profile().interpret(this);
    }
    return emit(Operation.PAIRWISE, 0, 0, 0, 0);
  }

  @Override
  public Scaled argument() {
    return emit(part instanceof RadialKernel ? Operation.DISTANCE : Operation.DOT, 0, 0, 0, 0);
  }

  @Override
  public Scaled scaled(Scaled a, double scale) {
    return new Scaled(a.step, a.factor * scale);
  }

  @Override
  public Scaled affine(Scaled a, double scale, double shift) {
    return shift == 0
        ? scaled(a, scale)
        : emit(Operation.AFFINE, a.step, 0, a.factor * scale, shift);
  }

  @Override
  public Scaled sum(Scaled a, Scaled b) {
    return emit(Operation.SUM, force(a), force(b), 0, 0);
  }

  @Override
  public Scaled product(Scaled a, Scaled b) {
    return emit(Operation.PRODUCT, force(a), force(b), 0, 0);
  }

  @Override
  public Scaled exp(Scaled a) {
    return emit(Operation.EXP, a.step, 0, a.factor, 0);
  }

  /** Whole and half powers are products, roots and reciprocals; any other is exp(p · log a). */
  @Override
  public Scaled power(Scaled a, double exponent) {
    if (exponent == 0) {
      return map(a, value -> 1);
    }
    if (2 * exponent != (int) (2 * exponent)) {
      return exp(scaled(emit(Operation.LOG, a), exponent));
    }
    if (exponent < 0) {
      return emit(Operation.RECIPROCAL, power(a, -exponent));
    }
    if (exponent % 1 != 0) {
      Scaled root = emit(Operation.SQRT, a);
      return exponent < 1 ? root : product(power(a, exponent - 0.5), root);
    }
    if (exponent == 1) {
      return a;
    }
    Scaled half = power(a, Math.floor(exponent / 2));
    return exponent % 2 == 0 ? product(half, half) : product(product(half, half), a);
  }

  @Override
  public Scaled map(Scaled a, DoubleUnaryOperator function) {
    return emit(new Step(Operation.MAP, force(a), 0, 0, 0, function, view, part));
  }
}
