package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.RadialKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.model.GramMethod;
import org.jspecify.annotations.Nullable;

/**
 * A backend for one set of points, which takes each sum over pairs of them by a series or by the
 * pairs themselves, and says why. Every sample that it is given must be among those points.
 */
public final class GramSums extends DelegatingBackend {
  /** Finding the terms of a series this long takes a second and tens of megabytes. */
  private static final int MAX_TERMS = 1_000_000;

  /** Looking for a series may cost at most this share of the pairs. */
  private static final double LOOKING = 0.1;

  /** The series to use, if any, and the reason. */
  private record Choice(@Nullable Series series, String reason) {}

  private final LinearAlgebraBackend backend;
  private final Matrix points;
  private final GramMethod method;
  private final Lazy<Cloud> cloud;
  private final Map<Kernel, Series> found = new ConcurrentHashMap<>();
  private final Consumer<String> reasons;

  /** Tells {@code reasons} how it forms each symmetric Gram matrix. */
  public GramSums(
      LinearAlgebraBackend backend, Matrix points, GramMethod method, Consumer<String> reasons) {
    super(backend);
    this.backend = backend;
    this.points = points;
    this.method = method;
    this.reasons = reasons;
    cloud = new Lazy<>(() -> Cloud.of(points, backend));
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    execution.report(0);
    Choice choice = choose(kernel, costs(samples, samples, true));
    reasons.accept(choice.reason);
    return choice.series == null
        ? backend.gram(kernel, samples, execution)
        : new SeriesSums(choice.series, backend).gram(samples, execution);
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    execution.report(0);
    Series series = choose(kernel, costs(rows, columns, false)).series;
    return series == null
        ? backend.gram(kernel, rows, columns, execution)
        : new SeriesSums(series, backend).gram(rows, columns, execution);
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    execution.report(0);
    Costs costs =
        Costs.superposition(
            points.rows(),
            samples.groupCount(),
            points.columns(),
            samples.weights().columns(),
            coefficients.columns());
    Series series = choose(kernel, costs).series;
    return series == null
        ? backend.superpose(kernel, samples, coefficients, execution)
        : new SeriesSums(series, backend).superpose(samples, coefficients, execution);
  }

  private Costs costs(WeightedSamples rows, WeightedSamples columns, boolean half) {
    return Costs.gram(
        rows.points().rows(),
        columns.points().rows(),
        rows.groupCount(),
        columns.groupCount(),
        points.columns(),
        rows.weights().columns(),
        half);
  }

  private Choice choose(Kernel kernel, Costs costs) {
    if (method == GramMethod.PAIRS) {
      return new Choice(null, "pairs, as asked");
    }
    boolean forced = method == GramMethod.SERIES;
    Optional<IntFunction<Optional<Series>>> expansion = expansion(kernel);
    if (expansion.isEmpty()) {
      return pairs("only exponential, Gaussian and polynomial kernels have a series");
    }
    double pairs = backend.pairCost() * costs.pairs();
    if (!forced && costs.setup() >= LOOKING * pairs) {
      return pairs(
          pairs > 0
              ? "the samples are too few for a series in " + points.columns() + " states"
              : "the backend does its own sums");
    }
    int most =
        forced ? MAX_TERMS : (int) Math.min(MAX_TERMS, (pairs - costs.setup()) / costs.perTerm());
    Series series = found.computeIfAbsent(kernel, k -> expansion.get().apply(most).orElse(null));
    if (series == null || series.monomials().size() > most) {
      return pairs(
          "the series would be too long at this width, in " + points.columns() + " states");
    }
    int terms = series.monomials().size();
    return new Choice(
        series,
        forced
            ? "series of " + terms + " terms, as asked"
            : String.format(
                Locale.ROOT,
                "series of %d terms, at about %.2g%% of the pairs' cost",
                terms,
                100 * (costs.setup() + terms * costs.perTerm()) / pairs));
  }

  private Choice pairs(String reason) {
    if (method == GramMethod.SERIES) {
      throw new InvalidInputException(
          "cannot form the Gram matrices by a series, since " + reason + "; use auto or pairs");
    }
    return new Choice(null, "pairs, since " + reason);
  }

  /** Returns what expands the kernel within a number of terms, if it has a series at all. */
  private Optional<IntFunction<Optional<Series>>> expansion(Kernel kernel) {
    if (kernel instanceof RadialKernel radial) {
      Form form = Form.of(radial.profile(), 1);
      if (form.isExponential(-1)) {
        return Optional.of(most -> Series.gaussian(form, cloud.get(), most));
      }
    } else if (kernel instanceof DotProductKernel dot) {
      Form form = Form.of(dot.profile(), 1);
      if (form.isExponential(1)) {
        return Optional.of(most -> Series.exponential(form, cloud.get(), most));
      }
      // In units of the data's own size, a coefficient overflows only where the kernel nearly does.
      double radius =
          Arrays.stream(points.data()).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
      Form scaled = Form.of(dot.profile(), radius * radius);
      if (scaled.isPolynomial()) {
        return Optional.of(most -> Series.polynomial(scaled, points.columns(), radius, most));
      }
    }
    return Optional.empty();
  }
}
