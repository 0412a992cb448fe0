package org.clmd.core.control;

import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;

/** Solves Aᵀ P + P A − P G P + Q = 0 through the matrix sign function of its Hamiltonian. */
final class Riccati {
  private static final int MAX_ITERATIONS = 100;

  private Riccati() {}

  /**
   * Returns the stabilising P, or nothing if the Hamiltonian has an eigenvalue on the imaginary
   * axis.
   */
  static Optional<Matrix> solve(Matrix a, Matrix g, Matrix q) {
    int n = a.rows();
    // Giving G and Q one size keeps the blocks balanced, and scales P by the same factor.
    double balance = norm(g) > 0 && norm(q) > 0 ? Math.sqrt(norm(q) / norm(g)) : 1;
    Matrix hamiltonian =
        Dense.tabulate(
            2 * n,
            2 * n,
            (i, j) ->
                i < n
                    ? (j < n ? a.get(i, j) : -balance * g.get(i, j - n))
                    : (j < n ? -q.get(i - n, j) / balance : -a.get(j - n, i - n)));
    return sign(hamiltonian)
        .map(
            sign -> {
              Matrix shifted = Dense.add(sign, Dense.identity(2 * n));
              Matrix p =
                  Dense.leastSquares(
                      Plugins.backend("java"),
                      Dense.columns(shifted, n, 2 * n),
                      Dense.columns(shifted, 0, n));
              return Dense.tabulate(n, n, (i, j) -> -balance * (p.get(i, j) + p.get(j, i)) / 2);
            });
  }

  private static Optional<Matrix> sign(Matrix start) {
    Matrix z = start;
    for (int i = 0; i < MAX_ITERATIONS && z.isFinite(); i++) {
      var solver =
          new LUDecomposition(new Array2DRowRealMatrix(z.toArray(), false), Double.MIN_NORMAL)
              .getSolver();
      if (!solver.isNonSingular()) {
        break;
      }
      Matrix current = z;
      Matrix inverse = Matrix.of(solver.getInverse().getData());
      double scale = Math.sqrt(norm(inverse) / norm(current));
      Matrix next =
          Dense.tabulate(
              z.rows(),
              z.rows(),
              (r, c) -> (scale * current.get(r, c) + inverse.get(r, c) / scale) / 2);
      // Convergence is quadratic, so a change this small leaves only rounding.
      if (norm(Dense.tabulate(z.rows(), z.rows(), (r, c) -> next.get(r, c) - current.get(r, c)))
          < 1e-9 * norm(next)) {
        return Optional.of(next);
      }
      z = next;
    }
    return Optional.empty();
  }

  private static double norm(Matrix a) {
    return Math.sqrt(Dense.dot(a.data(), a.data()));
  }
}
