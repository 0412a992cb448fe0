package org.clmd.core.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.field.EigenSpectrum;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Spectrum;

/**
 * Algorithm 2: the eigenpairs of G_r⁺ I G_β⁺ Ĩᵀ. With G_r⁺ = B Bᵀ they are found from the similar
 * matrix Bᵀ I G_β⁺ Ĩᵀ B, whose unit eigenvectors have the paper's normalisation.
 */
final class Cldmd extends OccupationModel implements CldmdModel {
  private static final int RESIDUAL_SAMPLES = 256;

  Cldmd(Common common, Solution solution) {
    super(common, solution);
  }

  /**
   * The field (31) is Σ λ ξ φ(x), with the eigenfunctions (26) and the modes (29). The eigenvectors
   * cancel from that sum, which leaves R G_r⁺ Ĩ G_β⁺ Iᵀ G_r⁺ r(x), so X is R G_r⁺ Ĩ. Column j of R
   * is the integral of the state along trajectory j, and Ĩ is (34).
   */
  static Matrix field(Algorithm.Known known) {
    Occupations data = known.data();
    Matrix endpoints =
        known
            .sums()
            .gram(
                known.kernels().range(),
                data.endpoints(),
                data.plain(),
                known.execution().withStage("endpoint Gram matrix"));
    return Dense.times(endpoints, known.range().solve(data.stateIntegrals()));
  }

  @Override
  public String method() {
    return "cldmd";
  }

  @Override
  public Spectrum spectrum(Feedback feedback) {
    GramInverse range = solution.range();
    Matrix left = whitenBothSides(interactionMatrix(feedback));
    Matrix right = whitenBothSides(endpointMatrix());
    UnaryOperator<double[]> basis = x -> range.whiten(occupationKernels(Dense.row(x))).data();
    ClosedLoop loop = closeLoop(feedback);
    double[] scales = coverage().scales();
    List<double[]> states = Arrays.stream(coverage().samples()).limit(RESIDUAL_SAMPLES).toList();
    Matrix values = Matrix.of(states.stream().map(basis).toArray(double[][]::new));
    Matrix rates =
        Matrix.of(
            states.stream()
                .map(x -> Differences.along(basis, x, loop.field(x), scales))
                .toArray(double[][]::new));
    Matrix identity = range.whiten(solution.data().stateIntegrals().transpose()).transpose();
    Matrix operator = backend().multiply(left, right.transpose(), execution());
    return new EigenSpectrum(
        loop,
        new EigenSpectrum.Projection(basis, operator, identity, values, rates),
        false,
        backend());
  }

  private Matrix whitenBothSides(Matrix matrix) {
    return solution.range().whiten(solution.control().whiten(matrix).transpose()).transpose();
  }
}
