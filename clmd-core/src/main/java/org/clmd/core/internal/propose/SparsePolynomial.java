package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;

/**
 * The few monomials that a rate needs. Each has a ridge of its own, which the marginal likelihood
 * raises without bound if the data do not call for it (Tipping, JMLR 1, 2001).
 */
final class SparsePolynomial {
  private static final int MAX_COLUMNS = 220;
  private static final int SMALL = 20;

  /** The degrees of f and of g to try, of which the first that is not too wide is taken. */
  private static final int[][] DEGREES = {{3, 2}, {3, 1}, {2, 1}, {1, 1}};

  /**
   * A monomial stays while the data decide this share of its weight. The bar rises slowly, so that
   * near twins settle which of them stays; the last is three standard deviations from zero.
   */
  private static final double[] BARS = {0.05, 0.2, 0.5, 0.75, 0.89, 0.89};

  private static final int UPDATES = 4;

  /**
   * A polynomial is not the plant's law if kernels gain this for each equation: 22% of the error.
   */
  private static final double REFUTED = 0.5;

  private SparsePolynomial() {}

  static Regression fit(Regressor regressor, Regression linear) {
    Optional<Equation> all =
        Arrays.stream(DEGREES)
            .filter(degrees -> width(regressor, degrees) <= MAX_COLUMNS)
            .map(degrees -> candidates(regressor, degrees))
            .findFirst();
    if (all.isEmpty() || all.get().width() == linear.rate().width()) {
      return linear;
    }
    Equation rate = all.get();
    Matrix factor = regressor.factor(rate);
    Regression best =
        regressor.fit(
            rate,
            factor,
            Dense.tabulate(rate.width(), j -> linear.posterior().noise()),
            2 * UPDATES);
    for (double bar : BARS) {
      List<Equation.Term> terms = best.rate().terms();
      double[] shares = best.posterior().determined();
      double[] ridges = best.posterior().ridges();
      int[] kept =
          IntStream.range(0, terms.size())
              .filter(j -> terms.get(j).isLinear() || shares[j] > bar)
              .toArray();
      factor = keep(factor, kept, regressor.backend);
      best =
          regressor.fit(
              Equation.of(Arrays.stream(kept).mapToObj(terms::get).toList()),
              factor,
              Arrays.stream(kept).mapToDouble(j -> ridges[j]).toArray(),
              UPDATES);
    }
    // Each monomial was picked from many, which the likelihood alone does not charge for.
    return best.plus((best.rate().width() - linear.rate().width()) * Math.log(rate.width()));
  }

  /**
   * Returns all the monomials of a small plant, of which refinement may find more than the
   * integrals can.
   */
  static Optional<Regression> whole(Regressor regressor, Regression sparse) {
    return width(regressor, DEGREES[0]) > SMALL
        ? Optional.empty()
        : Optional.of(regressor.fit(candidates(regressor, DEGREES[0]), sparse));
  }

  /**
   * Puts a polynomial under a regression's kernels, unless they refute it. A law holds beyond the
   * data, where kernels fade; so they then only correct it.
   */
  static Regression under(Regressor regressor, Regression polynomial, Regression kernels) {
    if (kernels.equals(polynomial)
        || kernels.score() < polynomial.score() - REFUTED * regressor.count) {
      return kernels;
    }
    int firstGroup = Arrays.stream(polynomial.rate().groups()).max().orElseThrow() + 1;
    List<Equation.Term> corrections =
        kernels.rate().terms().stream()
            .filter(term -> term.block() instanceof KernelBlock)
            .map(
                term ->
                    term.group() < Regressor.FIRST_FREE_GROUP
                        ? term
                        : new Equation.Term(
                            term.block(), term.channel(), firstGroup + term.group()))
            .toList();
    return regressor.fit(polynomial.rate().plus(corrections), polynomial);
  }

  private static double width(Regressor regressor, int[] degrees) {
    IntToDoubleFunction monomials =
        degree ->
            IntStream.rangeClosed(1, degree)
                .mapToDouble(d -> 1 + (double) regressor.coordinates().length / d)
                .reduce(1, (a, b) -> a * b);
    return monomials.applyAsDouble(degrees[0])
        + regressor.frame.movingInputs().length * monomials.applyAsDouble(degrees[1]);
  }

  private static Equation candidates(Regressor regressor, int[] degrees) {
    List<Equation.Term> terms = new ArrayList<>();
    for (int degree = 1; degree <= degrees[0]; degree++) {
      for (Monomial monomial : Monomial.all(regressor.coordinates(), degree)) {
        if (degree > 1) {
          terms.add(new Equation.Term(monomial, 0, Regressor.FIRST_FREE_GROUP + terms.size()));
        }
        for (int j : degree <= degrees[1] ? regressor.frame.movingInputs() : new int[0]) {
          terms.add(new Equation.Term(monomial, j + 1, Regressor.FIRST_FREE_GROUP + terms.size()));
        }
      }
    }
    return regressor.linear().plus(terms);
  }

  private static Matrix keep(Matrix factor, int[] columns, LinearAlgebraBackend backend) {
    int size = columns.length + 1;
    return backend.updateQr(
        Matrix.zeros(size, size),
        Dense.tabulate(
            factor.rows(),
            size,
            (i, j) -> factor.get(i, j < columns.length ? columns[j] : factor.columns() - 1)));
  }
}
