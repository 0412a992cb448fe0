package org.clmd.core.internal.series;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.GramMethod;
import org.jspecify.annotations.Nullable;

/**
 * A backend that takes each sum over pairs by a series or by the pairs themselves, and says why. It
 * serves one fit or spectrum, and remembers what the next sum is likely to need.
 */
public final class GramSums extends DelegatingBackend {
  /** Finding the terms of a series this long takes a second and tens of megabytes. */
  private static final int MAX_TERMS = 1_000_000;

  /** Looking for a series may cost at most this share of the pairs. */
  private static final double LOOKING = 0.1;

  /**
   * A fit by pairs holds this many copies of [f g] at the samples, most of them as tiles' shares.
   */
  private static final int FIELDS_BY_PAIRS = 22;

  /** The series to use, if any, and the reason. */
  private record Choice(@Nullable Series series, String reason) {}

  private record Placed(Matrix points, Cloud cloud) {}

  /** A Gram matrix's F, from which a superposition over some of the same channels follows. */
  private record Kept(Kernel kernel, SeriesSums.Formed formed) {}

  private final LinearAlgebraBackend backend;
  private final GramMethod method;
  private final Consumer<String> reasons;
  private @Nullable Placed placed;
  private volatile @Nullable Kept kept;

  /** Tells {@code reasons} how it forms each symmetric Gram matrix. */
  public GramSums(LinearAlgebraBackend backend, GramMethod method, Consumer<String> reasons) {
    super(backend);
    this.backend = backend;
    this.method = method;
    this.reasons = reasons;
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    execution.report(0);
    kept = null;
    Choice choice = choose(kernel, () -> samples, Costs.gram(samples, samples, true));
    reasons.accept(choice.reason);
    if (choice.series == null) {
      Checks.heap(
          (double) FIELDS_BY_PAIRS * samples.points().data().length * samples.weights().columns(),
          "a fit of " + samples.points().rows() + " samples by pairs",
          "use fewer samples or the method auto, which grows linearly");
      return backend.gram(kernel, samples, execution);
    }
    return new SeriesSums(choice.series, backend)
        .gram(samples, formed -> kept = new Kept(kernel, formed), execution);
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    execution.report(0);
    Series series =
        choose(kernel, () -> join(rows, columns), Costs.gram(rows, columns, false)).series;
    return series == null
        ? backend.gram(kernel, rows, columns, execution)
        : new SeriesSums(series, backend).gram(rows, columns, execution);
  }

  private static WeightedSamples join(WeightedSamples a, WeightedSamples b) {
    return new WeightedSamples(
        Dense.stack(a.points().columns(), List.of(a.points(), b.points())),
        Dense.stack(a.weights().columns(), List.of(a.weights(), b.weights())),
        IntStream.concat(
                IntStream.range(0, a.groupCount()).map(a::start),
                IntStream.rangeClosed(0, b.groupCount()).map(g -> a.points().rows() + b.start(g)))
            .toArray());
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    execution.report(0);
    Costs costs = Costs.superposition(samples, coefficients.columns());
    Kept last = kept;
    kept = null;
    if (last != null
        && last.kernel.equals(kernel)
        && last.formed.slab().terms() <= affordable(costs)) {
      Optional<Matrix> values = last.formed.superpose(samples, coefficients, execution);
      if (values.isPresent()) {
        return values.get();
      }
    }
    Series series = choose(kernel, () -> samples, costs).series;
    return series == null
        ? backend.superpose(kernel, samples, coefficients, execution)
        : new SeriesSums(series, backend).superpose(samples, coefficients, execution);
  }

  private Choice choose(Kernel kernel, Supplier<WeightedSamples> samples, Costs costs) {
    if (method == GramMethod.PAIRS) {
      return new Choice(null, "pairs, as asked");
    }
    Optional<Expander> expander = Expander.of(kernel, this::cloud);
    if (expander.isEmpty()) {
      return pairs("only exponential, Gaussian and polynomial kernels have a series");
    }
    double pairs = backend.pairCost() * costs.pairs();
    if (method == GramMethod.AUTO && costs.setup() >= LOOKING * pairs) {
      return pairs(
          pairs > 0
              ? "the samples are too few for a series to pay"
              : "the backend does its own sums");
    }
    Series series = expander.get().expand(samples.get(), affordable(costs)).orElse(null);
    if (series == null) {
      return pairs("the series would be too long, for a kernel this narrow or states this many");
    }
    int terms = series.monomials().size();
    return new Choice(
        series,
        method == GramMethod.SERIES
            ? "series of " + terms + " terms, as asked"
            : String.format(
                Locale.ROOT,
                "series of %d terms, estimated %.1f times as fast as pairs",
                terms,
                pairs / (costs.setup() + terms * costs.perTerm())));
  }

  /** Returns the most terms that a series may have. */
  private int affordable(Costs costs) {
    double even = (backend.pairCost() * costs.pairs() - costs.setup()) / costs.perTerm();
    return method == GramMethod.SERIES ? MAX_TERMS : (int) Math.min(MAX_TERMS, even);
  }

  private Choice pairs(String reason) {
    if (method == GramMethod.SERIES) {
      throw new InvalidInputException(
          "cannot form the Gram matrices by a series, since " + reason + "; use auto or pairs");
    }
    return new Choice(null, "pairs, since " + reason);
  }

  private synchronized Cloud cloud(Matrix points) {
    Placed last = placed;
    if (last == null || !last.points.equals(points)) {
      last = new Placed(points, Cloud.of(points, backend));
      placed = last;
    }
    return last.cloud;
  }
}
