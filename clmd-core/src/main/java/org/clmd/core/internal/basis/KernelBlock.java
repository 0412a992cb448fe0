package org.clmd.core.internal.basis;

import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.NewtonBasis;
import org.clmd.core.internal.field.Specs;

/** A kernel of w / lengths at chosen centres. Two blocks are equal only if they are the same. */
public final class KernelBlock implements Block {
  /** The length that drops a coordinate from the kernel. */
  public static final double IGNORED = 1e12;

  /** Larger plain weights are penalised, so that the field's own rounding stays near 1e-10. */
  public static final double MAX_CANCELLATION = 1e6;

  private final NewtonBasis basis;
  private final double[] lengths;

  private KernelBlock(NewtonBasis basis, double[] lengths) {
    this.basis = basis;
    this.lengths = lengths;
  }

  /** Chooses up to {@code rank} centres among the candidates, which are rows of w. */
  public static KernelBlock choose(Kernel kernel, double[] lengths, int rank, Matrix candidates) {
    return new KernelBlock(
        NewtonBasis.choose(kernel, stretch(lengths).apply(candidates), rank), lengths);
  }

  private static Scaling stretch(double[] lengths) {
    return Scaling.identity(lengths.length).over(lengths);
  }

  public NewtonBasis basis() {
    return basis;
  }

  public double[] lengths() {
    return lengths;
  }

  /** Returns the coordinates that the kernel depends on. */
  public int[] active() {
    return IntStream.range(0, lengths.length).filter(k -> lengths[k] < IGNORED).toArray();
  }

  /** Returns the same functions of other coordinates: coordinate k is this one's sources[k]. */
  public KernelBlock reordered(int[] sources) {
    Matrix centres = basis.centres();
    return new KernelBlock(
        new NewtonBasis(
            basis.kernel(),
            Dense.tabulate(centres.rows(), sources.length, (q, k) -> centres.get(q, sources[k])),
            basis.lower()),
        Dense.tabulate(sources.length, k -> lengths[sources[k]]));
  }

  @Override
  public int width() {
    return basis.rank();
  }

  @Override
  public double[] evaluate(double[] w) {
    return basis.evaluate(stretch(lengths).apply(w));
  }

  /** Returns the sums of plain kernel values along each group of nodes. */
  public Matrix integrals(WeightedSamples nodes, LinearAlgebraBackend backend) {
    return backend.integrals(
        basis.kernel(),
        nodes.withPoints(stretch(lengths).apply(nodes.points())),
        basis.centres(),
        Execution.serial());
  }

  /**
   * Returns how much more of k(w, w) the centres miss at w than they do anywhere on the data, where
   * the fit's residuals already account for it.
   */
  public double unspanned(double[] w, double[] orthonormal) {
    double[] stretched = stretch(lengths).apply(w);
    double lastPivot = basis.lower().get(width() - 1, width() - 1);
    return Math.max(
        0,
        basis.kernel().value(stretched, stretched)
            - Dense.dot(orthonormal, orthonormal)
            - lastPivot * lastPivot);
  }

  void write(Archive archive) {
    archive.put("lengths", lengths);
    archive.put("kernel", Specs.store(basis.kernel(), basis.centres(), archive));
    archive.put("centres", basis.centres());
    archive.put("cholesky", basis.lower());
  }

  static KernelBlock read(Archive archive, int size) {
    Matrix centres = archive.matrix("centres", -1, size);
    return new KernelBlock(
        new NewtonBasis(
            Specs.kernel(archive.text("kernel"), centres, archive),
            centres,
            archive.matrix("cholesky", centres.rows(), centres.rows())),
        archive.numbers("lengths", size));
  }
}
