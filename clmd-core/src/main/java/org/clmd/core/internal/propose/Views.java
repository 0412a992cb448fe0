package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Block;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.PointBlock;

/**
 * Nonlinear terms for a linear estimate with hidden states. They are functions of a few views of
 * the state, start at zero weight, and may enter every rate and output.
 */
public final class Views {
  /** What the nonlinear terms are. */
  public enum Kind {
    /** Products of the views and the inputs, as where a flow or a switch is the input. */
    BILINEAR,
    /** Squares and cubes of the views, which extrapolate a stiffening spring. */
    CUBIC,
    /** A kernel of the views. */
    KERNEL,
    /** That, and a smaller kernel in g. */
    KERNEL_AND_GAIN
  }

  /** The centres for one, two, and more views, and the lengths that let those cover the data. */
  private static final int[] RANKS = {16, 32, 32};

  private static final double[] LENGTHS = {1.2, 1.8, 3};

  /** At first the terms are expected to be a third the size of the linear ones. */
  private static final double FIRST_PRECISION = 10;

  private static final int PROBES = 300;
  private static final int KERNEL_GROUP = 1;
  private static final int GAIN_GROUP = 2;
  private static final int FINE_GROUP = 3;
  private static final int CUBIC_GROUP = 4;

  private final Estimate linear;
  private final Matrix states;
  private final Choices choices;
  private final LinearAlgebraBackend backend;
  private final int n;

  /** Views that are white over the data, strongest first, one in each row; and their inverse. */
  private final Matrix whitening;

  private final Matrix colouring;

  /** Takes the estimate's states along the log, one in each row. */
  public Views(Estimate linear, Matrix states, Choices choices, LinearAlgebraBackend backend) {
    this.linear = linear;
    this.states = states;
    this.choices = choices;
    this.backend = backend;
    n = states.columns();
    var eigen = backend.symmetricEigen(secondMoment(states), Execution.serial());
    double[] sizes =
        Dense.tabulate(
            n,
            i ->
                Math.sqrt(
                    Math.max(eigen.values().get(0, i), 0)
                        + 1e-8 * eigen.values().get(0, 0)
                        + 1e-30));
    whitening = Dense.tabulate(n, n, (i, j) -> eigen.vectors().get(j, i) / sizes[i]);
    colouring = Dense.tabulate(n, n, (i, j) -> eigen.vectors().get(i, j) * sizes[j]);
  }

  private static Matrix secondMoment(Matrix rows) {
    Matrix product = Dense.times(rows.transpose(), rows);
    return Dense.tabulate(
        product.rows(),
        product.rows(),
        (i, j) -> (product.get(i, j) + product.get(j, i)) / (2 * rows.rows()));
  }

  /** Returns white views of the whole state. */
  public Matrix all() {
    return whitening;
  }

  /** Returns the view that the first output reads. */
  public Matrix ofOutput() {
    Structure structure = linear.structure();
    int output =
        IntStream.range(0, structure.outputs())
            .filter(structure.frame()::varies)
            .findFirst()
            .orElseThrow();
    int first = structure.column(n + output) + 1;
    Matrix row = Dense.row(Arrays.copyOfRange(linear.parameters(), first, first + n));
    double[] white = Dense.times(row, colouring).data();
    return Dense.tabulate(
        1, n, (i, j) -> row.get(0, j) / (1e-30 + Math.sqrt(Dense.dot(white, white))));
  }

  /**
   * Returns white views by how much another estimate's slopes change along them, most first: its
   * active subspace.
   */
  public Matrix mostCurved(Estimate curved) {
    Structure structure = curved.structure();
    Matrix points = Dense.spreadRows(states, PROBES);
    double[] ones = Dense.tabulate(n, i -> 1);
    List<Matrix> slopes =
        Arrays.stream(points.toArray())
            .map(
                x ->
                    Dense.times(
                        Matrix.of(
                            Differences.jacobian(
                                at -> drifts(structure, curved.parameters(), at), x, ones)),
                        colouring))
            .toList();
    Matrix sum = slopes.stream().reduce(Matrix.zeros(structure.equations().size(), n), Dense::add);
    Matrix changes =
        Dense.stack(
            n,
            slopes.stream()
                .map(
                    slope ->
                        Dense.tabulate(
                            slope.rows(),
                            n,
                            (e, i) -> slope.get(e, i) - sum.get(e, i) / slopes.size()))
                .toList());
    return Dense.times(
        backend.symmetricEigen(secondMoment(changes), Execution.serial()).vectors().transpose(),
        whitening);
  }

  /** Returns each equation under the mean input. */
  private double[] drifts(Structure structure, double[] parameters, double[] x) {
    double[] w =
        DoubleStream.concat(
                Arrays.stream(x), Arrays.stream(Dense.times(matrix(structure, parameters), x)))
            .toArray();
    Map<Block, double[]> values = new HashMap<>();
    double[] sums = new double[structure.equations().size()];
    for (int e = 0; e < sums.length; e++) {
      int equation = e;
      structure
          .equations()
          .get(e)
          .forEachTerm(
              structure.column(e),
              (term, at) -> {
                double[] functions =
                    values.computeIfAbsent(term.block(), block -> block.evaluate(w));
                sums[equation] +=
                    term.channel() > 0
                        ? 0
                        : Dense.dot(
                            functions, Arrays.copyOfRange(parameters, at, at + functions.length));
              });
    }
    return sums;
  }

  /** Returns an estimate's views, one in each row. */
  public static Matrix matrix(Structure structure, double[] parameters) {
    return Matrix.wrap(
        structure.views(),
        structure.order(),
        Arrays.copyOfRange(parameters, structure.viewColumn(), structure.delayColumn()));
  }

  /** Returns the linear estimate with terms of the first few of the given views. */
  public Estimate add(Kind kind, Matrix ranked, int count) {
    Matrix views = Dense.rows(ranked, IntStream.range(0, count).toArray());

    List<Equation.Term> drift = new ArrayList<>();
    List<Equation.Term> gain = new ArrayList<>();
    int[] coordinates = IntStream.range(n, n + count).toArray();
    if (kind == Kind.BILINEAR) {
      Monomial.all(coordinates, 1).forEach(view -> gain.addAll(timesInputs(view)));
    } else if (kind == Kind.CUBIC) {
      IntStream.of(2, 3)
          .forEach(
              degree ->
                  Monomial.all(coordinates, degree)
                      .forEach(monomial -> drift.add(new Equation.Term(monomial, 0, CUBIC_GROUP))));
    } else {
      int size = Math.min(count, RANKS.length) - 1;
      int rank = choices.rank() != null ? choices.rank() : RANKS[size];
      drift.add(new Equation.Term(block(views, LENGTHS[size], rank), 0, KERNEL_GROUP));
      if (kind == Kind.KERNEL_AND_GAIN) {
        gain.addAll(timesInputs(block(views, 2 * LENGTHS[size], Math.max(1, rank / 3))));
      }
    }
    return seeing(views, extend(linear, drift, gain, count));
  }

  /** Returns a cubic of one view, with a kernel of that and the next views to correct it. */
  public Estimate corrected(Estimate cubic, Matrix ranked, int count) {
    Matrix own = matrix(cubic.structure(), cubic.parameters());
    Matrix views = Dense.tabulate(count, n, (i, j) -> (i == 0 ? own : ranked).get(i, j));
    int size = Math.min(count, RANKS.length) - 1;
    Equation.Term kernel =
        new Equation.Term(block(views, LENGTHS[size], RANKS[size]), 0, KERNEL_GROUP);
    return seeing(views, extend(cubic, List.of(kernel), List.of(), count));
  }

  private static Estimate seeing(Matrix views, Estimate estimate) {
    System.arraycopy(
        views.data(),
        0,
        estimate.parameters(),
        estimate.structure().viewColumn(),
        views.data().length);
    return estimate.moored();
  }

  /**
   * Returns a nonlinear estimate with a further kernel of its views, of half the length, for the
   * detail.
   */
  public Estimate finer(Estimate coarse, Matrix ownStates) {
    Structure structure = coarse.structure();
    int size = Math.min(structure.views(), RANKS.length) - 1;
    Matrix seen = Dense.times(ownStates, matrix(structure, coarse.parameters()).transpose());
    // The views have stretched or shrunk since they were white.
    double spread =
        Arrays.stream(Scaling.standardising(seen).factor())
            .filter(f -> f > 0)
            .map(f -> 1 / f)
            .max()
            .orElse(1);
    KernelBlock block = blockOf(seen, Math.min(1, spread) * LENGTHS[size] / 2, 3 * RANKS[size] / 2);
    return extend(
            coarse, List.of(new Equation.Term(block, 0, FINE_GROUP)), List.of(), structure.views())
        .moored();
  }

  private List<Equation.Term> timesInputs(Block block) {
    return Arrays.stream(linear.structure().frame().movingInputs())
        .mapToObj(j -> new Equation.Term(block, j + 1, GAIN_GROUP))
        .toList();
  }

  private Estimate extend(
      Estimate from, List<Equation.Term> drift, List<Equation.Term> gain, int views) {
    Structure old = from.reached();
    List<Equation> equations =
        IntStream.range(0, old.equations().size())
            .mapToObj(
                e -> {
                  Equation equation = old.equations().get(e);
                  return e < n
                      ? equation.plus(drift).plus(gain)
                      : equation.terms().isEmpty() ? equation : equation.plus(drift);
                })
            .toList();
    Structure structure = old.withEquations(equations, views);
    Estimate estimate = from.in(structure);
    for (int e = 0; e < equations.size(); e++) {
      Arrays.fill(
          estimate.precision(),
          structure.column(e) + old.equations().get(e).width(),
          structure.column(e + 1),
          FIRST_PRECISION);
    }
    return estimate;
  }

  private KernelBlock block(Matrix views, double length, int rank) {
    return blockOf(Dense.times(states, views.transpose()), length, rank);
  }

  private KernelBlock blockOf(Matrix seen, double length, int rank) {
    Matrix spread = Dense.rows(seen, FarthestPoints.of(seen, PointBlock.CAPACITY / 2).rows());
    double[] given = choices.lengths();
    return KernelBlock.choose(
        choices.kernel() != null ? choices.kernel() : Plugins.kernel("gaussian:1"),
        Dense.tabulate(
            n + seen.columns(),
            k -> k < n ? KernelBlock.IGNORED : given != null ? given[0] : length),
        rank,
        Dense.tabulate(
            spread.rows(), n + seen.columns(), (q, k) -> k < n ? 0 : spread.get(q, k - n)));
  }

  /** Returns the same plant in coordinates whose first states are the views, which then go. */
  public static Estimate absorb(Estimate estimate, LinearAlgebraBackend backend) {
    return estimate.structure().views() == 0
        ? estimate
        : new Coordinates(estimate, backend).estimate();
  }
}
