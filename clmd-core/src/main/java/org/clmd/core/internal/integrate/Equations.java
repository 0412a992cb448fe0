package org.clmd.core.internal.integrate;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Block;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;

/**
 * Windows as linear equations for [f g].
 *
 * <p>In a window, x(t_k) = x(t_0) + ∫ [f g] [1; u] dt at every sample. Summing that against
 * polynomials in k that are orthogonal to a constant removes x(t_0), averages the noise of all the
 * samples, and leaves it white. Each window gives one equation for each of the first few
 * polynomials.
 */
public final class Equations {
  private final WeightedSamples nodes;
  private final int channels;
  private final Matrix targets;
  private final int count;

  /** Monomials recur in every structure and state, so their integrals are kept. */
  private final Map<Monomial, Matrix> monomials = new ConcurrentHashMap<>();

  /**
   * Takes the windows' quadrature nodes and left-hand sides.
   *
   * @param nodes rows of w, a group for each window, with the weight of test j and channel c in
   *     column j · (m + 1) + c
   * @param targets a row for each window and test, and a column for each state
   * @param count the equations that are not empty; a window has no more of them than steps
   */
  Equations(WeightedSamples nodes, int channels, Matrix targets, int count) {
    this.nodes = nodes;
    this.channels = channels;
    this.targets = targets;
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** Returns the quadrature nodes, as rows of w. */
  public Matrix points() {
    return nodes.points();
  }

  /** Returns [A b] for one state's rate, with columns of plain kernel values. */
  public Matrix rows(int state, Equation rate, LinearAlgebraBackend backend) {
    Matrix rows = Matrix.zeros(targets.rows(), rate.width() + 1);
    Map<Block, Matrix> integrals = new HashMap<>();
    rate.forEachTerm(
        0,
        (term, at) -> {
          Matrix block = integrals.computeIfAbsent(term.block(), b -> integrals(b, backend));
          for (int row = 0; row < rows.rows(); row++) {
            System.arraycopy(
                block.data(),
                (row * channels + term.channel()) * block.columns(),
                rows.data(),
                row * rows.columns() + at,
                block.columns());
          }
        });
    for (int row = 0; row < rows.rows(); row++) {
      rows.set(row, rows.columns() - 1, targets.get(row, state));
    }
    return rows;
  }

  /** Returns a triangular factor of such rows with these equations folded in. */
  public Matrix fold(Matrix factor, int state, Equation rate, LinearAlgebraBackend backend) {
    Matrix rows = rows(state, rate, backend);
    try {
      return backend.updateQr(factor, rows);
    } catch (NumericalException e) {
      throw new NumericalException(
          "the kernel overflows on these data; widen it or the length scales, or use a gaussian kernel",
          e);
    }
  }

  private Matrix integrals(Block block, LinearAlgebraBackend backend) {
    return block instanceof KernelBlock kernel
        ? kernel.integrals(nodes, backend)
        : monomials.computeIfAbsent((Monomial) block, this::integrals);
  }

  private Matrix integrals(Monomial monomial) {
    int[] factors = monomial.factors().stream().mapToInt(k -> k).toArray();
    int size = nodes.points().columns();
    int width = nodes.weights().columns();
    double[] points = nodes.points().data();
    double[] weights = nodes.weights().data();
    double[] sums = new double[nodes.groupCount() * width];
    for (int g = 0; g < nodes.groupCount(); g++) {
      for (int p = nodes.start(g); p < nodes.start(g + 1); p++) {
        double value = 1;
        for (int k : factors) {
          value *= points[p * size + k];
        }
        for (int c = 0; c < width; c++) {
          sums[g * width + c] += value * weights[p * width + c];
        }
      }
    }
    return Dense.column(sums);
  }
}
