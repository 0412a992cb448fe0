package org.clmd.core.internal.propose;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * A discrete-time model taken to continuous time through its modes. In their coordinates A has 2 ×
 * 2 blocks on its diagonal, and at most one last entry alone.
 *
 * @param toStates takes the modes' coordinates, each of about unit size, to the discrete model's
 */
record Modes(Matrix a, Matrix b, Matrix toStates, Matrix fromStates) {
  /** A mode that fades more than this in a step cannot be told from an instant one. */
  private static final double FASTEST = 0.1;

  /** Takes whether modes that grow should be mirrored into ones that fade. */
  static Modes of(Subspace.Discrete model, boolean stable, LinearAlgebraBackend backend) {
    int n = model.a().rows();
    var eigen = backend.eigen(model.a(), Execution.serial());
    List<Complex> values = eigen.values();
    // Pairs come first; real modes follow by size, so that neighbours can merge into a pair later.
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    j -> values.get(j).im() != 0 ? Double.NEGATIVE_INFINITY : values.get(j).re()))
            .mapToInt(j -> j)
            .toArray();
    Matrix vectors =
        Dense.tabulate(
            n,
            n,
            (i, j) ->
                values.get(order[j]).im() < 0
                    ? eigen.imaginary().get(i, order[j] - 1)
                    : eigen.real().get(i, order[j]));
    Matrix inverse = Dense.leastSquares(backend, vectors, Dense.identity(n));
    double[] sizes =
        Dense.tabulate(
            n,
            j -> {
              int twin = j + (int) Math.signum(values.get(order[j]).im());
              return Math.sqrt(
                      (Dense.dot(inverse.row(j), inverse.row(j))
                              + Dense.dot(inverse.row(twin), inverse.row(twin)))
                          / 2)
                  + 1e-12;
            });
    Matrix fromStates = Dense.tabulate(n, n, (i, j) -> inverse.get(i, j) / sizes[i]);
    Matrix a = Matrix.zeros(n, n);
    Matrix held = Matrix.zeros(n, n);
    for (int j = 0; j < n; j++) {
      Complex value = values.get(order[j]);
      double decay = Math.log(Math.max(FASTEST, value.abs()));
      // A negative real mode flips at every sample, which no continuous state does.
      double re =
          value.im() == 0 && value.re() < 0
              ? Math.log(FASTEST) * (0.5 + 0.5 * j / n)
              : stable ? -Math.abs(decay) : decay;
      double im = value.im() == 0 ? 0 : Math.atan2(value.im(), value.re());
      place(a, j, re / model.step(), im / model.step());
      // B is s / (exp(s) − 1) times the discrete one, as for a held input.
      double belowRe = Math.exp(re) * Math.cos(im) - 1;
      double belowIm = Math.exp(re) * Math.sin(im);
      double below = (belowRe * belowRe + belowIm * belowIm) * model.step();
      place(
          held,
          j,
          below < 1e-18 ? 1 / model.step() : (re * belowRe + im * belowIm) / below,
          im == 0 ? 0 : (im * belowRe - re * belowIm) / below,
          Math.signum(im));
    }
    return new Modes(
        a,
        Dense.times(held, Dense.times(fromStates, model.b())),
        Dense.tabulate(n, n, (i, j) -> vectors.get(i, j) * sizes[j]),
        fromStates);
  }

  private static void place(Matrix matrix, int j, double re, double im) {
    place(matrix, j, re, im, Math.signum(im));
  }

  /** Writes row j of a complex number's real form; the side says where the row's twin is. */
  private static void place(Matrix matrix, int j, double re, double im, double side) {
    matrix.set(j, j, re);
    if (side != 0) {
      matrix.set(j, j + (int) side, im);
    }
  }
}
