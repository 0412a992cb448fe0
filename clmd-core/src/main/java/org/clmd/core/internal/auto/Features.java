package org.clmd.core.internal.auto;

import java.util.Arrays;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.NewtonBasis;

/**
 * The basis of one state's rate. For each channel it is 1, the standardised states z, and the
 * kernel at z / lengths; factors of equations have those columns and then the target.
 *
 * @param lengths one for each state, in its standard deviations; {@link #IGNORED} drops the state
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Features(int state, int channels, double[] lengths, NewtonBasis basis) {
  static final double IGNORED = 1e12;

  /**
   * The columns that share a ridge: affine terms, the drift's kernel, bilinear terms, the inputs'
   * kernel.
   */
  static final int GROUPS = 4;

  /** Chooses the centres among standardised candidates. */
  static Features choose(
      int state, int channels, Kernel kernel, double[] lengths, int rank, Matrix candidates) {
    return new Features(
        state,
        channels,
        lengths,
        NewtonBasis.choose(kernel, stretch(lengths).apply(candidates), rank));
  }

  /** Returns the features with longer length scales, and no more centres. */
  Features smoother(double factor, Matrix candidates) {
    return choose(
        state,
        channels,
        basis.kernel(),
        Arrays.stream(lengths).map(length -> Math.min(IGNORED, factor * length)).toArray(),
        basis.rank(),
        candidates);
  }

  private static Scaling stretch(double[] lengths) {
    return Scaling.identity(lengths.length).over(lengths);
  }

  int affineWidth() {
    return lengths.length + 1;
  }

  int channelWidth() {
    return affineWidth() + basis.rank();
  }

  /** Returns the number of unknowns. */
  int width() {
    return channels * channelWidth();
  }

  int group(int column) {
    int index = column % channelWidth();
    boolean drift = column < channelWidth();
    if (index >= affineWidth()) {
      return drift ? 1 : 3;
    }
    return drift || index == 0 ? 0 : 2;
  }

  Matrix emptyFactor() {
    return Matrix.zeros(width() + 1, width() + 1);
  }

  /** Returns the factor with these equations folded in. Its columns are plain kernel values. */
  Matrix fold(Matrix factor, Equations equations, LinearAlgebraBackend backend) {
    WeightedSamples nodes = equations.nodes();
    Matrix kernels =
        basis.rank() == 0
            ? Matrix.zeros(0, 0)
            : backend.integrals(
                basis.kernel(),
                nodes.withPoints(stretch(lengths).apply(nodes.points())),
                basis.centres(),
                Execution.serial());
    Matrix rows = Matrix.zeros(equations.targets().rows(), width() + 1);
    for (int row = 0; row < rows.rows(); row++) {
      for (int c = 0; c < channels; c++) {
        int from = row * channels + c;
        int to = row * rows.columns() + c * channelWidth();
        System.arraycopy(
            equations.affine().data(), from * affineWidth(), rows.data(), to, affineWidth());
        System.arraycopy(
            kernels.data(), from * basis.rank(), rows.data(), to + affineWidth(), basis.rank());
      }
      rows.set(row, width(), equations.targets().get(row, state));
    }
    try {
      return backend.updateQr(factor, rows);
    } catch (NumericalException e) {
      throw new NumericalException(
          "the kernel "
              + basis.kernel()
              + " overflows on these data; widen it or the length scales, or use a gaussian kernel",
          e);
    }
  }

  /**
   * Returns the factor in the orthonormal basis. The change is triangular, so it commutes with QR.
   */
  Matrix orthonormalise(Matrix factor) {
    Matrix result = factor.copy();
    for (int row = 0; row < width(); row++) {
      for (int c = row / channelWidth(); c < channels; c++) {
        Dense.solveLower(
            basis.lower(),
            result.data(),
            row * result.columns() + c * channelWidth() + affineWidth());
      }
    }
    return result;
  }

  /** Returns one channel's functions at z, in the orthonormal basis. */
  double[] evaluate(double[] z) {
    double[] kernels = basis.evaluate(stretch(lengths).apply(z));
    return Dense.tabulate(
        channelWidth(),
        i -> i == 0 ? 1 : i < affineWidth() ? z[i - 1] : kernels[i - affineWidth()]);
  }

  /**
   * Returns how much more of k(z, z) the basis misses at z than it does anywhere on the data, where
   * the fit's residuals already account for it.
   */
  double unspanned(double[] z, double[] orthonormal) {
    if (basis.rank() == 0) {
      return 0;
    }
    double[] stretched = stretch(lengths).apply(z);
    double lastPivot = basis.lower().get(basis.rank() - 1, basis.rank() - 1);
    return Math.max(
        0,
        basis.kernel().value(stretched, stretched)
            - Dense.dot(orthonormal, orthonormal)
            - lastPivot * lastPivot);
  }

  void write(Archive archive) {
    archive.put("lengths", lengths);
    archive.put("kernel", Archive.spec(basis.kernel().spec(), "kernel"));
    archive.put("centres", basis.centres());
    archive.put("cholesky", basis.lower());
  }

  static Features read(Archive archive, int state, Frame frame) {
    int n = frame.signals().stateCount();
    Matrix centres = archive.matrix("centres", -1, n);
    return new Features(
        state,
        frame.channels(),
        archive.numbers("lengths", n),
        new NewtonBasis(
            Plugins.kernel(archive.text("kernel")),
            centres,
            archive.matrix("cholesky", centres.rows(), centres.rows())));
  }
}
