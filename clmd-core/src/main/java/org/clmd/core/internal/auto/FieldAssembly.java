package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.NewtonBasis;

/** Turns the standardised solutions for each state into [f g] in the user's units. */
final class FieldAssembly {
  private FieldAssembly() {}

  static Expansion of(Frame frame, List<Posterior> posteriors) {
    int n = frame.signals().stateCount();
    Matrix affine = Matrix.zeros(n * frame.channels(), n + 1);
    for (int i = 0; frame.isPosition(i); i++) {
      affine.set(i, 1 + n / 2 + i, 1);
    }
    List<Expansion.Term> terms = new ArrayList<>();
    for (Posterior posterior : posteriors) {
      Features features = posterior.features;
      Matrix columns = columns(frame, posterior);
      int[] outputs =
          IntStream.range(0, frame.channels()).map(c -> c * n + features.state()).toArray();
      for (int c = 0; c < outputs.length; c++) {
        double constant = columns.get(c, 0);
        for (int i = 0; i < n; i++) {
          double slope = columns.get(c, 1 + i) * frame.states().factor()[i];
          affine.set(outputs[c], 1 + i, slope);
          constant -= slope * frame.states().offset()[i];
        }
        affine.set(outputs[c], 0, constant);
      }
      NewtonBasis basis = features.basis();
      if (basis.rank() > 0) {
        terms.add(
            new Expansion.Term(
                basis.kernel(),
                frame.states().over(features.lengths()),
                basis.centres(),
                outputs,
                Dense.columns(columns, n + 1, columns.columns())));
      }
    }
    return new Expansion(affine, terms);
  }

  /**
   * Returns a row for f and for each column of g, of coefficients of 1, z and plain kernel values.
   */
  private static Matrix columns(Frame frame, Posterior posterior) {

    Matrix mixing = Matrix.zeros(frame.channels(), frame.channels());
    double unit = frame.unitRate(posterior.features.state());
    mixing.set(0, 0, unit);
    for (int c = 1; c < frame.channels(); c++) {
      mixing.set(0, c, unit * frame.inputs().apply(c - 1, 0));
      mixing.set(c, c, unit * frame.inputs().factor()[c - 1]);
    }
    return Dense.times(mixing, posterior.plainWeights());
  }
}
