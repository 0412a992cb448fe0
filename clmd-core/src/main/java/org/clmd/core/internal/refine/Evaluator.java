package org.clmd.core.internal.refine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;

/** An estimate's rates, or its outputs, compiled to flat arrays. It serves one thread. */
final class Evaluator {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** A monomial term; a missing factor is the 1 that follows w. */
  private record Product(int row, int column, int channel, int a, int b, int c, double weight) {}

  private record Sum(int row, int column, int channel, KernelValues kernel) {}

  /** The first of these equations' parameters. */
  final int firstColumn;

  /** Each equation's first weight, counted from that, and lastly their number. */
  final int[] columns;

  private final Structure structure;
  private final Equation[] equations;
  private final double[] plain;
  private final Product[] products;

  /**
   * The linear terms, which are most of a large model: each equation's first, and for each its
   * column, its weight and its variable. Variables are w, its 1, and then the channels.
   */
  private final int[] linearStarts;

  private final int[] linearColumns;
  private final double[] linearWeights;
  private final int[] linearVariables;
  private final Sum[] sums;
  private final KernelValues[] kernels;
  private final int n;
  private final int viewColumn;
  private final int shared;
  private final boolean angles;
  private final double[] w;

  /** The index of the 1. */
  private final int one;

  /** Each equation's derivatives in the variables, and the part of them that never changes. */
  private final double[] gradients;

  private final double[] linearGradients;

  static Evaluator ofRates(Estimate estimate) {
    return new Evaluator(estimate, 0, estimate.structure().order());
  }

  static Evaluator ofOutputs(Estimate estimate) {
    return new Evaluator(
        estimate, estimate.structure().order(), estimate.structure().equations().size());
  }

  private Evaluator(Estimate estimate, int from, int to) {
    structure = estimate.structure();
    equations = structure.equations().subList(from, to).toArray(Equation[]::new);
    plain = structure.plain(estimate.parameters());
    n = structure.order();
    firstColumn = structure.column(from);
    viewColumn = structure.viewColumn();
    shared = structure.delayColumn() - structure.curveColumn(0);
    one = structure.liftedSize();
    w = new double[one + structure.inputs() + 2];
    gradients = new double[equations.length * w.length];
    linearGradients = gradients.clone();
    linearStarts = new int[equations.length + 1];
    List<Product> linear = new ArrayList<>();
    columns = new int[equations.length + 1];
    List<Product> monomials = new ArrayList<>();
    List<Sum> kernelSums = new ArrayList<>();
    Map<KernelBlock, KernelValues> blocks = new LinkedHashMap<>();
    for (int e = 0; e < equations.length; e++) {
      int row = e;
      columns[e + 1] = columns[e] + equations[e].width();
      equations[e].forEachTerm(
          columns[e],
          (term, at) -> {
            if (term.block() instanceof KernelBlock block) {
              kernelSums.add(
                  new Sum(
                      row, at, term.channel(), blocks.computeIfAbsent(block, KernelValues::new)));
            } else {
              (term.isLinear() ? linear : monomials).add(product(row, at, term));
            }
          });
      linearStarts[e + 1] = linear.size();
    }
    linearColumns = linear.stream().mapToInt(Product::column).toArray();
    linearWeights = linear.stream().mapToDouble(Product::weight).toArray();
    linearVariables =
        linear.stream().mapToInt(term -> term.a == one ? one + term.channel : term.a).toArray();
    for (int t = 0; t < linearWeights.length; t++) {
      linearGradients[linear.get(t).row * w.length + linearVariables[t]] += linearWeights[t];
    }
    products = monomials.toArray(Product[]::new);
    sums = kernelSums.toArray(Sum[]::new);
    kernels = blocks.values().toArray(KernelValues[]::new);
    angles = structure.frame().angles().any() && columns[equations.length] > 0;
  }

  private Product product(int row, int column, Equation.Term term) {
    List<Integer> factors = ((Monomial) term.block()).factors();
    IntUnaryOperator factor = f -> f < factors.size() ? factors.get(f) : one;
    return new Product(
        row,
        column,
        term.channel(),
        factor.applyAsInt(0),
        factor.applyAsInt(1),
        factor.applyAsInt(2),
        plain[firstColumn + column]);
  }

  Slopes newSlopes() {
    return new Slopes(equations.length, n, columns[equations.length], shared);
  }

  void evaluate(double[] x, Drive drive, double[] out) {
    lift(x);
    double[] channels = drive.channels;
    for (int c = 0; c < channels.length; c++) {
      w[one + c] = channels[c];
    }
    for (int e = 0; e < equations.length; e++) {
      Equation equation = equations[e];
      double sum =
          equation.source() < 0 ? 0 : equation.gain() * x[equation.source()] + equation.shift();
      for (int t = linearStarts[e]; t < linearStarts[e + 1]; t++) {
        sum += linearWeights[t] * w[linearVariables[t]];
      }
      out[e] = sum;
    }
    for (Product term : products) {
      out[term.row] += term.weight * channels[term.channel] * w[term.a] * w[term.b] * w[term.c];
    }
    for (KernelValues kernel : kernels) {
      kernel.evaluate(w);
    }
    for (Sum term : sums) {
      out[term.row] += channels[term.channel] * weigh(term, term.kernel.values);
    }
  }

  private double weigh(Sum term, double[] values) {
    return LOOPS.dot(values, 0, plain, firstColumn + term.column, values.length);
  }

  private void lift(double[] x) {
    if (angles) {
      structure.frame().lift(x, w);
      return;
    }
    System.arraycopy(x, 0, w, 0, n);
    for (int view = 0; view < structure.views(); view++) {
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum += plain[viewColumn + view * n + i] * x[i];
      }
      w[n + view] = sum;
    }
  }

  /** Stores the derivatives at the point last evaluated. */
  void differentiate(Drive drive, Slopes slopes, int point) {
    slopes.makeRoom(point + 1);
    System.arraycopy(linearGradients, 0, gradients, 0, gradients.length);
    double[] byWeight = slopes.byWeight;
    int first = point * slopes.weights;
    for (int t = 0; t < linearColumns.length; t++) {
      byWeight[first + linearColumns[t]] = w[linearVariables[t]];
    }
    differentiateProducts(drive.channels, byWeight, first);
    differentiateSums(drive.channels, byWeight, first);
    for (int e = 0; e < equations.length; e++) {
      int row = point * equations.length + e;
      chain(e, slopes.byState, row * n);
      if (shared > 0) {
        differentiateShared(e, drive, slopes.byShared, row * shared);
      }
    }
  }

  private void differentiateProducts(double[] channels, double[] byWeight, int at) {
    for (Product term : products) {
      double value = w[term.a] * w[term.b] * w[term.c];
      byWeight[at + term.column] = value * channels[term.channel];
      gradients[term.row * w.length + one + term.channel] += term.weight * value;
      double scale = term.weight * channels[term.channel];
      int row = term.row * w.length;
      gradients[row + term.a] += scale * w[term.b] * w[term.c];
      gradients[row + term.b] += scale * w[term.a] * w[term.c];
      gradients[row + term.c] += scale * w[term.a] * w[term.b];
    }
  }

  private void differentiateSums(double[] channels, double[] byWeight, int at) {
    for (KernelValues kernel : kernels) {
      kernel.differentiate();
    }
    for (Sum term : sums) {
      KernelValues kernel = term.kernel;
      double channel = channels[term.channel];
      int first = at + term.column;
      for (int q = 0; q < kernel.values.length; q++) {
        byWeight[first + q] = channel * kernel.values[q];
      }
      if (term.channel > 0) {
        gradients[term.row * w.length + one + term.channel] += weigh(term, kernel.values);
      }
      for (int a = 0; a < kernel.active.length; a++) {
        gradients[term.row * w.length + kernel.active[a]] +=
            channel * weigh(term, kernel.slopes[a]);
      }
    }
  }

  /** Takes an equation's gradient from w to the state. */
  private void chain(int e, double[] byState, int at) {
    int row = e * w.length;
    System.arraycopy(gradients, row, byState, at, n);
    for (int view = 0; view < structure.views(); view++) {
      for (int i = 0; i < n; i++) {
        byState[at + i] += gradients[row + n + view] * plain[viewColumn + view * n + i];
      }
    }
    Frame frame = structure.frame();
    for (int i = 0, cosine = n; angles && i < n; i++) {
      double period = frame.angles().periods()[i];
      if (period > 0) {
        double turning = frame.varies(i) ? 2 * Math.PI / (period * frame.states().factor()[i]) : 0;
        byState[at + i] =
            turning * (gradients[row + i] * w[cosine] - gradients[row + cosine] * w[i]);
        cosine++;
      }
    }
    if (equations[e].source() >= 0) {
      byState[at + equations[e].source()] += equations[e].gain();
    }
  }

  private void differentiateShared(int e, Drive drive, double[] byShared, int first) {
    int at = first;
    for (int j = 0; j < structure.inputs(); j++) {
      double gain = gradients[e * w.length + one + j + 1];
      for (double shape : drive.shapes(j)) {
        byShared[at++] = gain * shape;
      }
    }
    for (int view = 0; view < structure.views(); view++) {
      for (int i = 0; i < n; i++) {
        byShared[at++] = gradients[e * w.length + n + view] * w[i];
      }
    }
  }
}
