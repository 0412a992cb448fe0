package org.clmd.core.internal.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.DifferentiableKernel;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.algebra.Scratch;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.internal.simd.SimdChoice;

/** A function A [1; x] + Σ_terms Σ_q c_q k(z(x), centre_q): the form of every learned field. */
public final class Expansion implements StateFunction {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /**
   * One kernel's part.
   *
   * @param scaling z(x)
   * @param centres Q × n, in z
   * @param outputs the entries of the value that it adds to
   * @param coefficients one row of Q for each output
   */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  public record Term(
      Kernel kernel, Scaling scaling, Matrix centres, int[] outputs, Matrix coefficients) {}

  private record Packed(Term term, BatchKernel kernel, List<PointBlock> blocks) {}

  private static final class Work {
    final BatchKernel.Registers registers = new BatchKernel.Registers();
    double[] z = {};
  }

  private static final Scratch<Work> SCRATCH = new Scratch<>(Work::new);

  private final Matrix affine;
  private final List<Packed> packed;

  /** Takes A, size × (1 + n), and the terms. */
  public Expansion(Matrix affine, List<Term> terms) {
    this.affine = affine;
    packed =
        terms.stream()
            .map(
                t ->
                    new Packed(
                        t, new BatchKernel(LOOPS, t.kernel), PointBlock.split(LOOPS, t.centres)))
            .toList();
  }

  public Matrix affine() {
    return affine;
  }

  public List<Term> terms() {
    return packed.stream().map(Packed::term).toList();
  }

  @Override
  public int size() {
    return affine.rows();
  }

  @Override
  public void evaluate(double[] x, double[] out) {
    for (int o = 0; o < size(); o++) {
      double sum = affine.get(o, 0);
      for (int i = 0; i < x.length; i++) {
        sum += affine.get(o, i + 1) * x[i];
      }
      out[o] = sum;
    }
    Work work = SCRATCH.borrow();
    if (work.z.length != x.length) {
      work.z = new double[x.length];
    }
    for (int t = 0; t < packed.size(); t++) {
      add(packed.get(t), x, out, work);
    }
    SCRATCH.release(work);
  }

  private static void add(Packed packed, double[] x, double[] out, Work work) {
    Term term = packed.term;
    for (int i = 0; i < x.length; i++) {
      work.z[i] = term.scaling.apply(i, x[i]);
    }
    for (int b = 0; b < packed.blocks.size(); b++) {
      PointBlock block = packed.blocks.get(b);
      double[] k = packed.kernel.row(work.z, block, work.registers);
      for (int o = 0; o < term.outputs.length; o++) {
        out[term.outputs[o]] +=
            LOOPS.dot(
                k,
                0,
                term.coefficients.data(),
                o * term.centres.rows() + b * PointBlock.CAPACITY,
                block.count());
      }
    }
  }

  @Override
  public double[][] jacobian(double[] x, double[] scales) {
    double[][] jacobian = Dense.columns(affine, 1, affine.columns()).toArray();
    double[] gradient = new double[x.length];
    for (Term term : terms()) {
      if (!(term.kernel instanceof DifferentiableKernel kernel)) {
        return StateFunction.super.jacobian(x, scales);
      }
      double[] z = term.scaling.apply(x);
      for (int q = 0; q < term.centres.rows(); q++) {
        kernel.gradient(z, term.centres.row(q), gradient);
        for (int o = 0; o < term.outputs.length; o++) {
          for (int i = 0; i < x.length; i++) {
            jacobian[term.outputs[o]][i] +=
                term.coefficients.get(o, q) * gradient[i] * term.scaling.factor()[i];
          }
        }
      }
    }
    return jacobian;
  }

  public void write(Archive archive) {
    archive.put("affine", affine);
    List<String> specs = new ArrayList<>();
    for (int t = 0; t < packed.size(); t++) {
      Term term = packed.get(t).term;
      Archive part = archive.in(Integer.toString(t));
      part.put("scaling", term.scaling);
      part.put("centres", term.centres);
      part.put("outputs", Arrays.stream(term.outputs).asDoubleStream().toArray());
      part.put("coefficients", term.coefficients);
      specs.add(Specs.store(term.kernel, term.centres, part));
    }
    archive.put("kernels", specs);
  }

  public static Expansion read(Archive archive, int n, int size) {
    List<Term> terms = new ArrayList<>();
    for (String kernel : archive.texts("kernels")) {
      Archive part = archive.in(Integer.toString(terms.size()));
      Matrix centres = part.matrix("centres", -1, n);
      int[] outputs = part.indices("outputs", -1, size - 1);
      terms.add(
          new Term(
              Specs.kernel(kernel, centres, part),
              part.scaling("scaling", n),
              centres,
              outputs,
              part.matrix("coefficients", outputs.length, centres.rows())));
    }
    return new Expansion(archive.matrix("affine", size, n + 1), terms);
  }
}
