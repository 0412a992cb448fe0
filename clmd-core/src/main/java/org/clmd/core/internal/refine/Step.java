package org.clmd.core.internal.refine;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.signal.Noise;

/** One Levenberg–Marquardt step from an estimate, with the estimate's precision as its prior. */
public final class Step {
  /** A ridge this many times a column's own size holds its parameter still. */
  private static final double FROZEN = 1e12;

  /** With hidden states, no column counts as smaller than this share of a typical linear one. */
  private static final double SMALLEST = 0.05;

  private final Estimate estimate;
  private final Structure structure;
  private final LinearAlgebraBackend backend;
  private final double variance;

  /** The factor of the equations for the new parameters, in the orthonormal basis. */
  private final Matrix factor;

  /**
   * Each column's squared size, which a kernel's functions share so that smooth ones move first.
   */
  private final double[] sizes;

  /**
   * Takes a {@link Pass}'s factor.
   *
   * @param variance that of an innovation, times the number that count as one
   */
  public Step(
      Estimate estimate, Matrix plainFactor, double variance, LinearAlgebraBackend backend) {
    this.estimate = estimate;
    this.variance = variance;
    this.backend = backend;
    structure = estimate.structure();
    factor = structure.orthonormal(plainFactor);
    int width = structure.width();
    sizes = new double[width];
    for (int i = 0; i < width; i++) {
      double sum = factor.get(i, width);
      for (int j = i; j < width; j++) {
        sum += factor.get(i, j) * estimate.parameters()[j];
        sizes[j] += factor.get(i, j) * factor.get(i, j);
      }
      factor.set(i, width, sum);
    }
    for (int e = 0; e < structure.equations().size(); e++) {
      structure
          .equations()
          .get(e)
          .forEachTerm(structure.column(e), (term, at) -> share(at, term.block().width()));
    }
    if (structure.hidden()) {
      raiseSmall();
    }
  }

  /** A weight that hardly acts yet, such as a view's, would otherwise leap. */
  private void raiseSmall() {
    int[] groups = structure.groups();
    double typical =
        Noise.median(
            IntStream.range(0, structure.curveColumn(0))
                .filter(j -> groups[j] < 0)
                .mapToDouble(j -> sizes[j])
                .toArray());
    Arrays.setAll(
        sizes, j -> Math.max(sizes[j], j < structure.viewColumn() ? SMALLEST * typical : typical));
  }

  private void share(int first, int count) {
    Arrays.fill(
        sizes,
        first,
        first + count,
        Arrays.stream(sizes, first, first + count).average().orElse(0));
  }

  /** Returns each parameter's damping, given it as a share of the columns' sizes. */
  double[] damping(double share, IntPredicate frozen) {
    return Dense.tabulate(
        sizes.length, j -> frozen.test(j) ? FROZEN * (sizes[j] + 1) : share * sizes[j]);
  }

  /** Solves under a damping for each parameter. No dead time comes out negative. */
  public Posterior solve(double[] damping) {
    double[] ridges =
        Dense.tabulate(sizes.length, j -> variance * estimate.precision()[j] + damping[j]);
    double[] centres =
        Dense.tabulate(
            sizes.length,
            j ->
                (damping[j] * estimate.parameters()[j]
                        + variance * estimate.precision()[j] * estimate.mean()[j])
                    / ridges[j]);
    Posterior posterior = new Posterior(factor, 1, ridges, centres, backend);
    boolean negative = false;
    for (int j = structure.delayColumn(); j < sizes.length; j++) {
      if (posterior.weights()[j] < 0) {
        negative = true;
        ridges[j] = FROZEN * (sizes[j] + 1);
        centres[j] = 0;
      }
    }
    return negative ? new Posterior(factor, 1, ridges, centres, backend) : posterior;
  }

  /** Returns the prior's share of the cost. */
  double penalty(double[] parameters) {
    double sum = 0;
    for (int j = 0; j < parameters.length; j++) {
      sum += estimate.precision()[j] * Math.pow(parameters[j] - estimate.mean()[j], 2);
    }
    return variance * sum;
  }

  /** Returns the sum of squares that the linearised problem expects of these parameters. */
  double expectedCost(double[] parameters) {
    double[] errors =
        Dense.times(
            factor, Dense.tabulate(sizes.length + 1, j -> j < sizes.length ? parameters[j] : -1));
    return Dense.dot(errors, errors);
  }

  /**
   * Returns a matrix whose rows, summed with independent standard normal weights, scatter as this
   * step's solution does from one log to another. Unlike the posterior, that leaves alone the
   * changes of hidden coordinates, which no data decide.
   */
  public Matrix scatter(double[] damping) {
    Posterior posterior = solve(damping);
    double[][] rows = new double[sizes.length][];
    for (int i = 0; i < rows.length; i++) {
      int row = i;
      rows[i] = Dense.tabulate(sizes.length, j -> Math.sqrt(variance) * factor.get(row, j));
      posterior.solve(rows[i]);
    }
    return Matrix.of(rows);
  }
}
