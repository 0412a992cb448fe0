package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.refine.Anchor;
import org.clmd.core.internal.refine.Step;

/** What an accumulator's factors solve to. The estimate's precisions are those of its prior. */
record Solution(Estimate estimate, Doubt doubt) {
  static Solution of(Accumulator data) {
    Basis basis = data.basis;
    Factors all = data.halves[0].merge(data.halves[1], data.backend);
    return basis.refinement.isPresent()
        ? stepped(basis, basis.refinement.get().anchor(), all, data.backend)
        : integrated(basis, all, data.backend);
  }

  private static Solution stepped(
      Basis basis, Anchor anchor, Factors all, LinearAlgebraBackend backend) {
    Step step = anchor.step(all.triangles().get(0), backend);
    Estimate estimate = basis.estimate.withParameters(step.solve(anchor.damping()).weights());
    Posterior undamped = step.solve(new double[anchor.damping().length]);
    return new Solution(
        estimate, new Doubt(estimate, List.of(new Doubt.Solved(0, undamped, anchor.variance()))));
  }

  private static Solution integrated(Basis basis, Factors all, LinearAlgebraBackend backend) {
    Structure structure = basis.structure();
    int[] unknown = basis.frame().unknown();
    double[] parameters = new double[structure.width()];
    double[] precision = new double[parameters.length];
    List<Doubt.Part> parts = new ArrayList<>();
    for (int i = 0; i < unknown.length; i++) {
      Posterior posterior = all.solve(basis, i, backend);
      int first = structure.column(unknown[i]);
      for (int j = 0; j < posterior.weights().length; j++) {
        parameters[first + j] = posterior.weights()[j];
        precision[first + j] = posterior.ridges()[j] / posterior.noise();
      }
      parts.add(new Doubt.Solved(first, posterior, posterior.noise()));
    }
    Estimate estimate = new Estimate(structure, parameters, precision, basis.estimate.noise());
    return new Solution(estimate, new Doubt(estimate, parts));
  }
}
