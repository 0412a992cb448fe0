package org.clmd.core.internal.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.clmd.api.Matrix;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;

/**
 * A low-rank factor A ≈ Fᵀ F of a positive semidefinite matrix, built from a few of its rows.
 *
 * @param pivots the rows used, most important first
 * @param factor F, one row for each pivot
 * @param complete whether the rest of A is within the tolerance
 * @param indefinite whether a diagonal entry of the rest is more negative than rounding explains
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record PivotedCholesky(int[] pivots, Matrix factor, boolean complete, boolean indefinite) {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** Factors until every diagonal entry left is under the tolerance or lost in rounding. */
  public static PivotedCholesky of(
      double[] diagonal, IntFunction<double[]> rows, int maxRank, double tolerance) {
    int n = diagonal.length;
    double[] left = diagonal.clone();
    List<Matrix> factor = new ArrayList<>();
    int[] pivots = new int[Math.min(maxRank, n)];
    int pivot = largest(left, diagonal, tolerance);
    while (pivot >= 0 && factor.size() < pivots.length) {
      double[] row = rows.apply(pivot);
      for (Matrix earlier : factor) {
        LOOPS.axpy(-earlier.data()[pivot], earlier.data(), 0, row, 0, n);
      }
      double root = Math.sqrt(left[pivot]);
      for (int i = 0; i < n; i++) {
        row[i] /= root;
        left[i] -= row[i] * row[i];
      }
      row[pivot] = root;
      left[pivot] = 0;
      pivots[factor.size()] = pivot;
      factor.add(Dense.row(row));
      pivot = largest(left, diagonal, tolerance);
    }
    double bar = -Definiteness.SLACK * Arrays.stream(diagonal).max().orElse(0);
    return new PivotedCholesky(
        Arrays.copyOf(pivots, factor.size()),
        Dense.stack(n, factor),
        pivot < 0,
        Arrays.stream(left).anyMatch(entry -> entry < bar));
  }

  /** Factors a stored matrix. */
  public static PivotedCholesky of(Matrix a, int maxRank, double tolerance) {
    return of(Dense.tabulate(a.rows(), i -> a.get(i, i)), a::row, maxRank, tolerance);
  }

  private static int largest(double[] left, double[] diagonal, double tolerance) {
    int best = -1;
    double bar = tolerance;
    for (int i = 0; i < left.length; i++) {
      if (left[i] > bar && left[i] > 8 * Math.ulp(1.0) * diagonal[i]) {
        best = i;
        // Near ties go to the first, so that rounding does not change the choice.
        bar = left[i] * (1 + 1e-9);
      }
    }
    return best;
  }

  /** Returns the Cholesky factor of the pivots' own submatrix. */
  public Matrix lower() {
    return Dense.tabulate(
        pivots.length, pivots.length, (i, j) -> j <= i ? factor.get(j, pivots[i]) : 0);
  }
}
