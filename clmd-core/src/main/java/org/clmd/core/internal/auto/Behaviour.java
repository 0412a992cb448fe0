package org.clmd.core.internal.auto;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.propose.HiddenStates;
import org.clmd.core.model.Linearization;

/**
 * A model with hidden states in the terms that do not depend on its coordinates: poles and gains.
 */
final class Behaviour {
  /** A longer list of poles is no longer read. */
  private static final int MAX_POLES = 8;

  /** A pole this much slower than the fastest is an integrator's, and leaves no steady gain. */
  private static final double INTEGRATING = 1e-4;

  private Behaviour() {}

  static void describe(JudgedModel model, Structure structure, Map<String, String> summary) {
    int n = structure.order();
    String kind =
        structure.isLinear()
            ? "a linear plant"
            : structure.kernels().isEmpty() ? "a polynomial plant" : "a nonlinear plant";
    summary.put(
        "learned",
        kind + " of order " + n + (HiddenStates.isDirect(structure) ? ", with feed-through" : ""));
    double[] x = Scaling.standardising(Matrix.of(model.coverage().samples())).offset();
    double[] u = structure.frame().inputs().offset();
    Linearization linear = model.linearize(x, u);
    LinearAlgebraBackend backend = Plugins.backend("java");
    List<Complex> poles =
        backend.eigen(Matrix.of(linear.a()), Execution.serial()).values().stream()
            .filter(pole -> pole.im() >= 0)
            .sorted(Comparator.comparingDouble(Complex::abs))
            .toList();
    String where = structure.isLinear() && !structure.hasCurves() ? "" : " (at the log's mean)";
    summary.put(
        "poles",
        Summary.list(Math.min(MAX_POLES, poles.size()), i -> pole(poles.get(i)), ", ")
            + (poles.size() > MAX_POLES ? ", ..." : "")
            + where);
    if (u.length > 0 && poles.get(0).abs() > INTEGRATING * poles.get(poles.size() - 1).abs()) {
      Matrix settling = Dense.leastSquares(backend, Matrix.of(linear.a()), Matrix.of(linear.b()));
      Matrix through =
          Dense.times(
              Matrix.of(
                  Differences.jacobian(at -> model.output(at, u), x, model.coverage().scales())),
              settling);
      double[][] direct =
          Differences.jacobian(at -> model.output(x, at), u, model.coverage().inputScales());
      summary.put(
          "steady gain",
          Summary.list(
                  through.rows() * u.length,
                  k ->
                      model.outputs().get(k / u.length)
                          + "/"
                          + model.signals().inputs().get(k % u.length)
                          + " "
                          + Formula.number(
                              direct[k / u.length][k % u.length]
                                  - through.get(k / u.length, k % u.length)),
                  ", ")
              + where);
    }
  }

  private static String pole(Complex pole) {
    return Formula.number(pole.re())
        + (pole.im() == 0 ? "" : " +/- " + Formula.number(pole.im()) + "i");
  }
}
