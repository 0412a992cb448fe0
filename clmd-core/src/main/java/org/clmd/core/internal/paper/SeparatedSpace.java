package org.clmd.core.internal.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.VectorKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.PivotedCholesky;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.StateFunction;

/**
 * The space of K = Σ A k. With A = Fᵀ F, each term is a scalar kernel on the weights w Fᵀ, so it is
 * evaluated once for all of its channels.
 */
final class SeparatedSpace implements ControlSpace {
  private record Part(Kernel kernel, Matrix factor) {
    WeightedSamples mix(WeightedSamples samples) {
      return isIdentity(factor)
          ? samples
          : samples.withWeights(Dense.times(factor, samples.weights().transpose()).transpose());
    }

    /** Drops the rows of F that act on the drift alone. */
    Part reachingInputs() {
      return new Part(
          kernel,
          Dense.rows(
              factor,
              IntStream.range(0, factor.rows())
                  .filter(r -> Arrays.stream(factor.row(r)).skip(1).anyMatch(v -> v != 0))
                  .toArray()));
    }

    /** Takes values on this part's own channels to the inputs'. */
    Matrix unmix(Matrix mixed) {
      Matrix toInputs = Dense.columns(factor, 1, factor.columns());
      int outputs = mixed.columns() / factor.rows();
      return isIdentity(toInputs)
          ? mixed
          : Dense.times(
              mixed,
              Dense.tabulate(
                  mixed.columns(),
                  toInputs.columns() * outputs,
                  (i, j) ->
                      i % outputs == j % outputs ? toInputs.get(i / outputs, j / outputs) : 0));
    }

    static boolean isIdentity(Matrix a) {
      return Arrays.equals(a.data(), Dense.identity(a.columns()).data());
    }
  }

  private final List<Part> parts = new ArrayList<>();
  private final List<VectorKernel.Term> terms;
  private final int size;

  SeparatedSpace(List<VectorKernel.Term> terms, int size) {
    this.terms = terms;
    this.size = size;
    for (VectorKernel.Term term : terms) {
      if (term.coupling().rows() != size || term.coupling().columns() != size) {
        throw new InvalidInputException(
            "each term of the control kernel must be "
                + size
                + " x "
                + size
                + " (the drift and each input)");
      }
      Matrix factor = PivotedCholesky.of(term.coupling(), size, 0).factor();
      if (factor.rows() > 0) {
        parts.add(new Part(term.kernel(), factor));
      }
    }
    if (parts.isEmpty()) {
      throw new InvalidInputException(
          "the control kernel is zero; give it a matrix with a positive diagonal entry");
    }
  }

  private Matrix sum(Function<Part, Matrix> share) {
    return parts.stream().map(share).reduce(Dense::add).orElseThrow();
  }

  @Override
  public Matrix gram(WeightedSamples samples, LinearAlgebraBackend backend, Execution execution) {
    return sum(part -> backend.gram(part.kernel, part.mix(samples), execution));
  }

  @Override
  public Matrix gram(
      WeightedSamples rows,
      WeightedSamples columns,
      LinearAlgebraBackend backend,
      Execution execution) {
    return sum(part -> backend.gram(part.kernel, part.mix(rows), part.mix(columns), execution));
  }

  @Override
  public Matrix superpose(
      WeightedSamples samples,
      Matrix coefficients,
      LinearAlgebraBackend backend,
      Execution execution) {
    int outputs = coefficients.columns();
    return parts.stream()
        .map(Part::reachingInputs)
        .filter(part -> part.factor.rows() > 0)
        .map(
            part ->
                part.unmix(
                    backend.superpose(part.kernel, part.mix(samples), coefficients, execution)))
        .reduce(Dense::add)
        .orElseGet(() -> Matrix.zeros(samples.points().rows(), (size - 1) * outputs));
  }

  @Override
  public StateFunction combine(WeightedSamples samples, Matrix coefficients) {
    int n = samples.points().columns();
    int outputs = coefficients.columns();
    List<Expansion.Term> expanded = new ArrayList<>();
    for (VectorKernel.Term term : terms) {
      int[] channels =
          IntStream.range(0, size).filter(c -> term.coupling().get(c, c) != 0).toArray();
      Matrix weights =
          Dense.times(Dense.rows(term.coupling(), channels), samples.weights().transpose())
              .transpose();
      int[] targets =
          IntStream.range(0, channels.length * outputs)
              .map(i -> channels[i / outputs] * outputs + i % outputs)
              .toArray();
      expanded.add(
          new Expansion.Term(
              term.kernel(),
              Scaling.identity(n),
              samples.points(),
              targets,
              Occupations.spread(samples.withWeights(weights), coefficients)));
    }
    return new Expansion(Matrix.zeros(size * outputs, n + 1), expanded);
  }
}
