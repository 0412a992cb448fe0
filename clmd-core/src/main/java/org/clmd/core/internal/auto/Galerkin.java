package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.field.EigenSpectrum;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.NewtonBasis;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Coverage;

/**
 * Projects a closed loop's Liouville operator on a model's functions, in the mean square over its
 * data.
 */
final class Galerkin {
  private static final int MAX_CENTRES = 80;

  /**
   * Combinations of the functions that are this much smaller than the largest on the data are left
   * out.
   */
  private static final double CUTOFF = 1e-6;

  private Galerkin() {}

  static EigenSpectrum.Projection project(
      Structure structure, ClosedLoop loop, LinearAlgebraBackend backend) {
    Coverage coverage = loop.plant().coverage();
    Matrix states = Matrix.of(coverage.samples());
    Expansion functions = dictionary(structure, states);
    Matrix values =
        Matrix.of(
            Arrays.stream(states.toArray()).map(functions::evaluate).toArray(double[][]::new));
    Matrix rates =
        Matrix.of(
            Arrays.stream(states.toArray())
                .map(
                    x ->
                        Dense.times(
                            Matrix.of(functions.jacobian(x, coverage.scales())), loop.field(x)))
                .toArray(double[][]::new));
    Matrix whitening = whitening(values, 1 + states.columns(), backend);
    Matrix psi = Dense.times(values, whitening);
    Matrix psiRates = Dense.times(rates, whitening);
    Matrix mean =
        Dense.tabulate(psi.rows(), psi.columns(), (p, i) -> psi.get(p, i) / psi.rows()).transpose();
    return new EigenSpectrum.Projection(
        x -> Dense.times(Dense.row(functions.evaluate(x)), whitening).data(),
        Dense.times(mean, psiRates),
        Dense.times(mean, states),
        psi,
        psiRates);
  }

  /**
   * Returns 1, the states, and the model's kernel at centres of its own. A rate may ignore a state
   * that an eigenfunction needs, so each state gets the shortest length that any rate gave it, up
   * to a bound.
   */
  private static Expansion dictionary(Structure structure, Matrix states) {
    Scaling scaling =
        structure.hidden() ? Scaling.standardising(states) : structure.frame().states();
    int n = scaling.size();
    // Other kernels are not functions of these coordinates.
    List<KernelBlock> curved =
        structure.hidden() || structure.frame().angles().any() ? List.of() : structure.kernels();
    Kernel kernel =
        curved.isEmpty() ? Plugins.kernel("gaussian:1") : curved.get(0).basis().kernel();
    Scaling stretched =
        scaling.over(
            Dense.tabulate(
                n,
                i ->
                    curved.stream()
                        .mapToDouble(block -> block.lengths()[i])
                        .reduce(2 * Math.sqrt(n), Math::min)));
    Matrix pool = stretched.apply(states);
    Matrix centres =
        NewtonBasis.choose(
                kernel,
                Dense.rows(pool, FarthestPoints.of(pool, PointBlock.CAPACITY).rows()),
                Math.min(MAX_CENTRES, states.rows() / 8))
            .centres();
    Matrix affine = Matrix.zeros(1 + n + centres.rows(), 1 + n);
    affine.set(0, 0, 1);
    for (int i = 0; i < n; i++) {
      affine.set(1 + i, 0, scaling.apply(i, 0));
      affine.set(1 + i, 1 + i, scaling.factor()[i]);
    }
    return new Expansion(
        affine,
        List.of(
            new Expansion.Term(
                kernel,
                stretched,
                centres,
                IntStream.range(1 + n, affine.rows()).toArray(),
                Dense.identity(centres.rows()))));
  }

  /**
   * Returns W such that the columns of values · W are orthonormal in the mean. Gram–Schmidt keeps
   * the span of the leading, affine functions whole, so a linear loop's own eigenvalues come out
   * exactly.
   */
  private static Matrix whitening(Matrix values, int affine, LinearAlgebraBackend backend) {
    int size = values.columns();
    double root = Math.sqrt(values.rows());
    List<Integer> kept = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Matrix all = backend.updateQr(Matrix.zeros(size, size), values);
    Matrix r = all;
    for (int i = 0; i < kept.size(); ) {
      if (Math.abs(r.get(i, i)) > (kept.get(i) < affine ? CUTOFF / 100 : CUTOFF) * root) {
        i++;
      } else {
        kept.remove(i);
        r =
            backend.updateQr(
                Matrix.zeros(kept.size(), kept.size()),
                Dense.tabulate(size, kept.size(), (a, b) -> all.get(a, kept.get(b))));
      }
    }
    Matrix lower = r.transpose();
    Matrix whitening = Matrix.zeros(size, kept.size());
    for (int i = 0; i < kept.size(); i++) {
      whitening.set(kept.get(i), i, root);
      Dense.solveLower(lower, whitening.data(), kept.get(i) * kept.size());
    }
    return whitening;
  }
}
