package org.clmd.core.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * One rate or one output: a known part, gain · z[source] + shift, plus a weighted sum of terms.
 *
 * @param source the state in the known part, or -1 if there is none
 */
public record Equation(int source, double gain, double shift, List<Term> terms) {
  /** The group of the linear model's terms. */
  public static final int LINEAR = 0;

  /**
   * A block's functions times one channel, with a weight for each function.
   *
   * @param channel 0 for the drift, j + 1 for input j, or m + 1 for the time since the log began
   * @param group terms of one group share a ridge
   */
  public record Term(Block block, int channel, int group) {
    public boolean isLinear() {
      return block instanceof Monomial monomial && monomial.degree() + Math.min(1, channel) <= 1;
    }
  }

  public static Equation of(List<Term> terms) {
    return new Equation(-1, 0, 0, terms);
  }

  /** Returns a constant, the given coordinates and the given inputs. */
  public static Equation linear(int[] coordinates, int[] inputs) {
    List<Term> terms = new ArrayList<>(List.of(new Term(Monomial.ONE, 0, LINEAR)));
    Arrays.stream(coordinates).forEach(k -> terms.add(new Term(Monomial.of(k), 0, LINEAR)));
    Arrays.stream(inputs).forEach(j -> terms.add(new Term(Monomial.ONE, j + 1, LINEAR)));
    return of(terms);
  }

  public Equation plus(List<Term> more) {
    return new Equation(source, gain, shift, Stream.concat(terms.stream(), more.stream()).toList());
  }

  /** Returns the number of weights. */
  public int width() {
    int width = 0;
    for (Term term : terms) {
      width += term.block.width();
    }
    return width;
  }

  /** Returns each weight's group. */
  public int[] groups() {
    int[] groups = new int[width()];
    forEachTerm(0, (term, at) -> Arrays.fill(groups, at, at + term.block.width(), term.group));
    return groups;
  }

  /** Visits each term with the column of its first weight, counted from {@code first}. */
  public void forEachTerm(int first, ObjIntConsumer<Term> visitor) {
    int at = first;
    for (Term term : terms) {
      visitor.accept(term, at);
      at += term.block.width();
    }
  }

  /**
   * Takes a factor's columns of plain kernel values, from {@code first}, to the orthonormal basis.
   * The change is triangular, so it commutes with QR.
   */
  public void orthonormalise(Matrix factor, int first) {
    forEachTerm(
        first,
        (term, at) -> {
          if (term.block instanceof KernelBlock kernel) {
            for (int row = 0; row < Math.min(factor.rows(), at + kernel.width()); row++) {
              Dense.solveLower(kernel.basis().lower(), factor.data(), row * factor.columns() + at);
            }
          }
        });
  }

  /** Turns the weights from {@code first} into those of plain kernel values. */
  public void toPlain(double[] weights, int first) {
    forEachTerm(
        first,
        (term, at) -> {
          if (term.block instanceof KernelBlock kernel) {
            Dense.solveLowerTransposed(kernel.basis().lower(), weights, at);
          }
        });
  }
}
