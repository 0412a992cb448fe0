package org.clmd.core.internal.paper;

import java.util.Objects;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.ScldmdModel;
import org.clmd.core.model.SingularSpectrum;

/** Algorithm 1: the singular value decomposition W Σ Vᵀ of G_r⁺ I G_β⁺. */
final class Scldmd extends OccupationModel implements ScldmdModel {
  Scldmd(Common common, Solution solution) {
    super(common, solution);
  }

  /** The field (23) is D V Σ Wᵀ r(x) = D G_β⁺ Iᵀ G_r⁺ r(x), so X is D. */
  static Matrix field(Algorithm.Known known) {
    return known.data().displacements();
  }

  @Override
  public String method() {
    return "scldmd";
  }

  @Override
  public SingularSpectrum spectrum(Feedback feedback) {
    LinearAlgebraBackend.Svd svd =
        backend()
            .svd(
                solution.range().solve(solution.control().divide(interactionMatrix(feedback))),
                execution());
    Matrix modes = Dense.times(svd.v().transpose(), solution.data().displacements());
    WeightedSamples endpoints = solution.data().endpoints();
    return new SingularSpectrum() {
      @Override
      public double[] singularValues() {
        return svd.values().row(0);
      }

      @Override
      public double[] mode(int j) {
        return modes.row(Objects.checkIndex(j, modes.rows()));
      }

      @Override
      public double[] leftFunctions(double[] x) {
        return combine(solution.kernels().domain(), endpoints, svd.v(), x);
      }

      @Override
      public double[] rightFunctions(double[] x) {
        return combine(solution.kernels().range(), solution.data().plain(), svd.u(), x);
      }
    };
  }

  private double[] combine(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, double[] x) {
    Checks.state(signals(), x);
    double[] values =
        Dense.times(
                backend().integrals(kernel, samples, Dense.row(x), Execution.serial()).transpose(),
                coefficients)
            .data();
    Checks.result(values, x);
    return values;
  }
}
