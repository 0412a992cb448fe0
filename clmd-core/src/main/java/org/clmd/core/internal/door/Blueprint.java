package org.clmd.core.internal.door;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Model;

/**
 * A model's equations as tables to print: dx/dt = f(w) + g(w) v and y = h(x) + D v. In w each angle
 * is replaced by its sine, and the cosines follow the n states. v is each input after its curve.
 *
 * @param field [f g] as a function of w, whose entry c · n + i is row i of column c
 * @param curves for an input that has one, rows (start, a, b, c): the value is a + b d + c d² with
 *     d = u − start, from the last row that starts at or under u, or else from the first
 * @param readout h, if the states are hidden
 * @param feedThrough D, p × m
 */
public record Blueprint(
    Series field, List<Optional<Matrix>> curves, Optional<Series> readout, Matrix feedThrough) {
  /** The function affine · [1; x] plus the terms. */
  public record Series(Matrix affine, List<Term> terms) {
    private static Series of(Expansion expansion) {
      return new Series(
          expansion.affine(),
          expansion.terms().stream()
              .filter(term -> term.centres().rows() > 0 && term.outputs().length > 0)
              .map(Term::of)
              .toList());
    }
  }

  /**
   * Σ_q weights[q] k(z, centres[q]), added to some entries of the value.
   *
   * @param scaling the offset and the factor of z = (x − offset) · factor, as two rows
   */
  public record Term(
      Kernel kernel, Matrix scaling, Matrix centres, List<Integer> outputs, Matrix weights) {
    private static Term of(Expansion.Term term) {
      return new Term(
          term.kernel(),
          Matrix.of(term.scaling().offset(), term.scaling().factor()),
          term.centres(),
          Arrays.stream(term.outputs()).boxed().toList(),
          term.coefficients().transpose());
    }
  }

  /** Returns a model's tables, unless its vector kernel is code that states no terms. */
  public static Optional<Blueprint> of(Model model) {
    Dynamics dynamics = FittedModel.of(model).dynamics();
    if (!(dynamics.columns().get() instanceof Expansion field)) {
      return Optional.empty();
    }
    return Optional.of(
        new Blueprint(
            Series.of(field),
            dynamics.curves().stream()
                .map(
                    curve ->
                        curve.isIdentity() ? Optional.<Matrix>empty() : Optional.of(curve.pieces()))
                .toList(),
            dynamics.readout().map(readout -> Series.of(readout.h())),
            dynamics
                .readout()
                .map(Dynamics.Readout::feedThrough)
                .orElse(Matrix.zeros(model.outputs().size(), model.signals().inputCount()))));
  }
}
