package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Block;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/** The change of hidden coordinates that makes an estimate's views its first states. */
final class Coordinates {
  private final Estimate old;
  private final Structure structure;
  private final int n;

  /** The new state is this times the old: the views, and then the directions that they miss. */
  private final Matrix forward;

  private final Matrix backward;
  private final Map<Block, Block> blocks = new HashMap<>();

  Coordinates(Estimate old, LinearAlgebraBackend backend) {
    this.old = old;
    structure = old.reached();
    n = structure.order();
    Matrix views = Views.matrix(structure, old.parameters());
    Matrix directions =
        backend.symmetricEigen(Dense.times(views.transpose(), views), Execution.serial()).vectors();
    forward =
        Dense.tabulate(n, n, (i, j) -> i < views.rows() ? views.get(i, j) : directions.get(j, i));
    backward = Dense.leastSquares(backend, forward, Dense.identity(n));
  }

  Estimate estimate() {
    List<Equation> equations =
        structure.equations().stream()
            .map(
                equation ->
                    Equation.of(
                        equation.terms().stream()
                            .map(
                                term ->
                                    new Equation.Term(
                                        blocks.computeIfAbsent(term.block(), this::moved),
                                        term.channel(),
                                        term.group()))
                            .toList()))
            .toList();
    Estimate result = Estimate.zero(structure.withEquations(equations, 0), noise());
    // All rates have the same terms, so their weights mix as the states do.
    int width = equations.get(0).width();
    System.arraycopy(old.parameters(), 0, result.parameters(), 0, structure.viewColumn());
    System.arraycopy(old.precision(), 0, result.precision(), 0, structure.viewColumn());
    double[] mixed =
        Dense.times(forward, Matrix.wrap(n, width, Arrays.copyOf(old.parameters(), n * width)))
            .data();
    System.arraycopy(mixed, 0, result.parameters(), 0, mixed.length);
    for (int j = 0; j < width; j++) {
      int column = j;
      double[] variances = mix(Dense.tabulate(n, i -> 1 / old.precision()[i * width + column]));
      for (int i = 0; i < n; i++) {
        result.precision()[i * width + j] = 1 / variances[i];
      }
    }
    for (int e = 0; e < equations.size(); e++) {
      if (equations.get(e).width() > 0) {
        // The states' weights follow the constant's.
        int first = structure.column(e) + 1;
        double[] slopes =
            Dense.times(
                    Dense.row(Arrays.copyOfRange(result.parameters(), first, first + n)), backward)
                .data();
        System.arraycopy(slopes, 0, result.parameters(), first, n);
      }
    }
    return result;
  }

  private Block moved(Block block) {
    if (block instanceof KernelBlock kernel) {
      // A state that is no view takes over an ignored coordinate.
      return kernel.reordered(
          IntStream.range(0, n).map(i -> i < structure.views() ? n + i : i).toArray());
    }
    return Monomial.of(
        ((Monomial) block).factors().stream().mapToInt(k -> k < n ? k : k - n).toArray());
  }

  private NoiseLevels noise() {
    return new NoiseLevels(mix(old.noise().process()), old.noise().sensors());
  }

  /** Returns the new states' variances, given independent ones of the old. */
  private double[] mix(double[] variances) {
    return Dense.tabulate(
        n,
        i ->
            IntStream.range(0, n)
                .mapToDouble(j -> Math.pow(forward.get(i, j), 2) * variances[j])
                .sum());
  }
}
