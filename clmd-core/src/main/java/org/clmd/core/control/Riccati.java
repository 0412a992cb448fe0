package org.clmd.core.control;

import java.util.Optional;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/** The algebraic Riccati equations of linear-quadratic design, and their gains. */
final class Riccati {
  private static final int MAX_ITERATIONS = 100;

  /** A horizon of 2^40 periods outlasts any mode that rounding can tell from a lasting one. */
  private static final int MAX_DOUBLINGS = 40;

  private static final double LEAST_COST = 1e-12;

  private Riccati() {}

  /** Returns K = R⁻¹ Bᵀ P for a continuous plant. */
  static Optional<Matrix> gain(Matrix a, Matrix b, Matrix q, Matrix r) {
    return Linear.solve(r, b.transpose())
        .flatMap(
            toInput ->
                solve(a, Linear.product(b, toInput), q).map(p -> Linear.product(toInput, p)));
  }

  /** Returns K = (R + Bᵀ P B)⁻¹ Bᵀ P A for a sampled plant. */
  static Optional<Matrix> sampledGain(Matrix a, Matrix b, Matrix q, Matrix r) {
    return sampled(a, b, q, r)
        .map(p -> Linear.product(b.transpose(), p))
        .flatMap(
            bp -> Linear.solve(Linear.sum(r, 1, Linear.product(bp, b)), Linear.product(bp, a)));
  }

  /**
   * Solves P = Q + Aᵀ P (I + B R⁻¹ Bᵀ P)⁻¹ A by doubling the horizon, which needs no inverse of A.
   * There is no answer if the cost keeps growing.
   */
  static Optional<Matrix> sampled(Matrix a, Matrix b, Matrix q, Matrix r) {
    int n = a.rows();
    Matrix power = a;
    Matrix reach = Linear.product(b, Linear.solve(r, b.transpose()).orElseThrow());
    // Doubling would never see an unstable mode that costs nothing.
    Matrix cost =
        Linear.sum(q, LEAST_COST * Math.max(norm(q), LEAST_COST * norm(r)), Dense.identity(n));
    for (int i = 0; i < MAX_DOUBLINGS; i++) {
      Optional<Matrix> both =
          Linear.solve(
              Linear.sum(Dense.identity(n), 1, Linear.product(reach, cost)),
              Linear.beside(power, reach));
      if (both.isEmpty()) {
        break;
      }
      Matrix closed = Dense.columns(both.get(), 0, n);
      Matrix added = Linear.symmetric(Linear.product(power.transpose(), cost, closed));
      reach = Linear.sum(reach, 1, Linear.congruence(power, Dense.columns(both.get(), n, 2 * n)));
      cost = Linear.sum(cost, 1, added);
      power = Linear.product(power, closed);
      if (norm(power) < 1e-9) {
        return Optional.of(cost);
      }
    }
    return Optional.empty();
  }

  /**
   * Solves Aᵀ P + P A − P G P + Q = 0 through the matrix sign function of its Hamiltonian. There is
   * no stabilising P if that has an eigenvalue on the imaginary axis.
   */
  private static Optional<Matrix> solve(Matrix a, Matrix g, Matrix q) {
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
      Optional<Matrix> inverted = Linear.solve(z, Dense.identity(z.rows()));
      if (inverted.isEmpty()) {
        break;
      }
      Matrix current = z;
      Matrix inverse = inverted.get();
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
    return Linear.norm(a.data());
  }
}
