package org.clmd.core.internal.paper;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Spec;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.series.GramSums;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.GramMatrix;
import org.clmd.core.model.PaperModel;
import org.clmd.core.model.Plant;

/** What SCLDMD and CLDMD share; {@link Algorithm} says where they differ. */
abstract class OccupationModel extends FittedModel implements PaperModel {
  final Solution solution;

  OccupationModel(Common common, Solution solution) {
    super(common, solution.columns());
    this.solution = solution;
  }

  @Override
  public final List<Kernel> kernels() {
    return List.of(solution.kernels().range());
  }

  @Override
  public final Optional<VectorKernel> controlKernel() {
    return Optional.of(solution.kernels().control());
  }

  /**
   * Closes the loop X G_β⁺ Iᵀ G_r⁺ r(x). With [f g] = X G_β⁺ β, the factor I G_β⁺ Xᵀ is the
   * integral of f + g μ along each trajectory: the known one of f + g u, plus that of g (μ − u). So
   * this costs O(P + M²).
   */
  @Override
  public final ClosedLoop closeLoop(Feedback feedback) {
    Occupations data = solution.data();
    Matrix coefficients =
        solution
            .range()
            .solve(Dense.add(data.correction(feedback, solution.atSamples()), solution.changes()));
    int n = signals().stateCount();
    Expansion.Term term =
        new Expansion.Term(
            solution.kernels().range(),
            Scaling.identity(n),
            data.points(),
            IntStream.range(0, n).toArray(),
            Occupations.spread(data.plain(), coefficients));
    return new ProjectedLoop(this, feedback, new Expansion(Matrix.zeros(n, n + 1), List.of(term)));
  }

  private record ProjectedLoop(Plant plant, ControlLaw law, Expansion expansion)
      implements ClosedLoop {
    @Override
    public void field(double t, double[] x, double[] rate) {
      Checks.state(plant.signals(), x);
      Checks.output(plant.signals(), rate);
      expansion.evaluate(x, rate);
      Checks.result(rate, x);
    }
  }

  /** Returns the M occupation kernels r(x) for each row x. */
  final Matrix occupationKernels(Matrix states) {
    return backend()
        .integrals(solution.kernels().range(), solution.data().plain(), states, Execution.serial())
        .transpose();
  }

  private LinearAlgebraBackend sums() {
    return new GramSums(backend(), solution.notes().gram(), reason -> {});
  }

  /** Returns I, (35). */
  final Matrix interactionMatrix(Feedback feedback) {
    Occupations data = solution.data();
    return solution
        .kernels()
        .space(data)
        .gram(data.under(feedback), data.controlled(), sums(), execution());
  }

  /** Returns Ĩ, (34). */
  final Matrix endpointMatrix() {
    return sums()
        .gram(
            solution.kernels().range(),
            solution.data().plain(),
            solution.data().endpoints(),
            execution());
  }

  @Override
  public final double[][] interaction(Feedback feedback) {
    return interactionMatrix(feedback).toArray();
  }

  @Override
  public final double[][] endpointInteraction() {
    return endpointMatrix().toArray();
  }

  @Override
  public final double[][] displacements() {
    return solution.data().displacements().transpose().toArray();
  }

  @Override
  public final GramMatrix rangeGram() {
    return solution.range();
  }

  @Override
  public final GramMatrix controlGram() {
    return solution.control();
  }

  @Override
  protected final void describe(Map<String, String> summary) {
    summary.put(
        "range kernel",
        solution.kernels().range().spec().map(Spec::toString).orElse("custom")
            + "; "
            + solution.range().describe());
    VectorKernel control = solution.kernels().control();
    String parts =
        control.kernels().stream()
            .map(k -> " " + k.spec().map(Spec::toString).orElse("custom"))
            .collect(Collectors.joining());
    summary.put(
        "control kernel",
        control.spec().map(Spec::toString).orElse("custom")
            + parts
            + "; "
            + solution.control().describe());
    summary.put("settings", solution.notes().how());
    if (!solution.notes().sums().isEmpty()) {
      summary.put("gram", solution.notes().sums());
    }
  }

  @Override
  protected final void write(Archive archive) {
    solution.write(archive);
  }
}
