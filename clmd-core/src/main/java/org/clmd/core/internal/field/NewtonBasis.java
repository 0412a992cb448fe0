package org.clmd.core.internal.field;

import java.util.Arrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Definiteness;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.PivotedCholesky;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;
import org.clmd.core.internal.simd.SimdChoice;

/**
 * Kernel functions at centres chosen by pivoted Cholesky. L⁻¹ k(centres, z) is orthonormal in the
 * kernel's space, so a plain ridge on it is the kernel's own penalty.
 *
 * @param centres r × n, most important first
 * @param lower L, the r × r Cholesky factor of the centres' kernel matrix
 */
public record NewtonBasis(Kernel kernel, Matrix centres, Matrix lower) {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** A centre that adds less than this share of the kernel's size would add mostly rounding. */
  static final double TOLERANCE = 1e-12;

  /**
   * Chooses up to {@code rank} of the candidates, of which there are at most {@link
   * PointBlock#CAPACITY}.
   *
   * @throws NumericalException if the kernel overflows
   * @throws InvalidInputException if it is not positive semidefinite
   */
  public static NewtonBasis choose(Kernel kernel, Matrix candidates, int rank) {
    if (rank == 0) {
      return new NewtonBasis(kernel, Matrix.zeros(0, candidates.columns()), Matrix.zeros(0, 0));
    }
    PivotedCholesky factor = factor(kernel, candidates, rank);
    if (factor.indefinite()) {
      throw Definiteness.refusal(kernel);
    }
    Definiteness.require(kernel, candidates);
    return new NewtonBasis(kernel, Dense.rows(candidates, factor.pivots()), factor.lower());
  }

  private static PivotedCholesky factor(Kernel kernel, Matrix candidates, int rank) {
    BatchKernel batch = new BatchKernel(LOOPS, kernel);
    BatchKernel.Registers registers = new BatchKernel.Registers();
    PointBlock block = new PointBlock(LOOPS, candidates, candidates.rows(), q -> q);
    double[] diagonal =
        Dense.tabulate(candidates.rows(), q -> kernel.value(candidates.row(q), candidates.row(q)));
    if (!Checks.finite(diagonal)) {
      throw new NumericalException(
          "the kernel "
              + kernel
              + " overflows on the standardised states; widen it or the length scales");
    }
    double tolerance = TOLERANCE * Arrays.stream(diagonal).max().orElse(0);
    return PivotedCholesky.of(
        diagonal,
        q -> Arrays.copyOf(batch.row(candidates.row(q), block, registers), diagonal.length),
        rank,
        tolerance);
  }

  public int rank() {
    return centres.rows();
  }

  /** Returns the orthonormal functions at z. */
  public double[] evaluate(double[] z) {
    double[] values = Dense.tabulate(rank(), q -> kernel.value(z, centres.row(q)));
    Dense.solveLower(lower, values, 0);
    return values;
  }
}
