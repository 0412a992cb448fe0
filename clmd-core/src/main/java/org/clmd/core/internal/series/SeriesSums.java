package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;
import org.clmd.core.internal.simd.Strided;

/**
 * A backend's sums over pairs, by way of a series. With F[(α, c), g] = Σ_{p in g} w[p, c] φ_α(x_p),
 * a Gram matrix is Fᵀ F, which the backend multiplies out.
 *
 * <p>F is formed a slab of terms at a time, so memory does not grow with the series. One thread
 * computes each of its entries, in a fixed order, so the thread count changes nothing.
 */
final class SeriesSums {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /**
   * A slab may take this many doubles, 48 MB, or as many as the Gram matrix if that is more. Each
   * slab costs a further Gram matrix to fill and add.
   */
  private static final int SLAB = 6_000_000;

  /** With few groups a slab has no more rows than this, so that its buffers stay in the cache. */
  private static final int MAX_ROWS = 8192;

  /** Below this many multiplications, starting a thread costs more than it saves. */
  private static final double PARALLEL_WORK = 2e7;

  private final Series series;
  private final LinearAlgebraBackend backend;

  SeriesSums(Series series, LinearAlgebraBackend backend) {
    this.series = series;
    this.backend = backend;
  }

  /** A slab's rows of F for some samples. */
  record Formed(Slab slab, WeightedSamples samples, Matrix f) {
    /** Returns a superposition, if each of its channels is one of these samples' own. */
    Optional<Matrix> superpose(WeightedSamples others, Matrix coefficients, Execution execution) {
      int[] channels =
          IntStream.range(0, others.weights().columns()).map(c -> find(others, c)).toArray();
      if (Arrays.stream(channels).anyMatch(c -> c < 0)) {
        return Optional.empty();
      }
      Matrix values =
          Matrix.zeros(samples.points().rows(), channels.length * coefficients.columns());
      addValues(channels, coefficients, values, execution);
      return Optional.of(values);
    }

    private int find(WeightedSamples others, int channel) {
      boolean alike =
          others.points().equals(samples.points())
              && others.groupCount() == samples.groupCount()
              && IntStream.range(0, samples.groupCount())
                  .allMatch(g -> others.start(g) == samples.start(g));
      Matrix own = samples.weights();
      for (int c = 0; alike && c < own.columns(); c++) {
        int p = 0;
        while (p < own.rows() && own.get(p, c) == others.weights().get(p, channel)) {
          p++;
        }
        if (p == own.rows()) {
          return c;
        }
      }
      return -1;
    }

    private void addValues(
        int[] channels, Matrix coefficients, Matrix values, Execution execution) {
      int outputs = coefficients.columns();
      // Whole vectors of columns keep the product on SIMD.
      Matrix padded =
          Dense.tabulate(
              f.columns(), LOOPS.pad(outputs), (g, o) -> o < outputs ? coefficients.get(g, o) : 0);
      int own = samples.weights().columns();
      int width = padded.columns();
      Matrix sums = Matrix.zeros(slab.terms(), channels.length * width);
      for (int c = 0; c < channels.length; c++) {
        LOOPS.multiplyAdd(
            slab.terms(),
            f.columns(),
            width,
            Strided.rows(f.data(), channels[c] * f.columns(), own * f.columns()),
            Strided.of(padded, 0, 0),
            Strided.of(sums, 0, c * width));
      }
      Matrix weights =
          Dense.tabulate(
              slab.terms(),
              values.columns(),
              (term, o) -> sums.get(term, o / outputs * width + o % outputs));
      Values terms = new Values(LOOPS, slab, weights);
      distribute(
          (values.rows() - 1) / Values.SPAN + 1,
          (double) slab.terms() * values.data().length,
          execution,
          () -> terms.worker(values));
    }
  }

  /** Returns the Gram matrix, and hands F to {@code keeper} if one slab holds all of it. */
  Matrix gram(WeightedSamples samples, Consumer<Formed> keeper, Execution execution) {
    return sum(
        slabs(samples),
        execution,
        (slab, part) -> {
          Matrix f = integrals(slab, samples, 0, part);
          if (slab.terms() == series.monomials().size()) {
            keeper.accept(new Formed(slab, samples, f));
          }
          return backend.crossProduct(f, silent(part));
        });
  }

  /** The series' points are those of the rows, and then those of the columns. */
  Matrix gram(WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return sum(
        slabs(rows),
        execution,
        (slab, part) ->
            backend.multiply(
                integrals(slab, rows, 0, part).transpose(),
                integrals(slab, columns, rows.points().rows(), silent(part)),
                silent(part)));
  }

  Matrix superpose(WeightedSamples samples, Matrix coefficients, Execution execution) {
    int width = samples.weights().columns() * coefficients.columns();
    Matrix values = Matrix.zeros(samples.points().rows(), width);
    int[] channels = IntStream.range(0, samples.weights().columns()).toArray();
    List<Slab> slabs = slabs(samples);
    for (int s = 0; s < slabs.size(); s++) {
      Slab slab = slabs.get(s);
      Matrix f = integrals(slab, samples, 0, share(execution, 2 * s, 2 * slabs.size()));
      new Formed(slab, samples, f)
          .addValues(channels, coefficients, values, share(execution, 2 * s + 1, 2 * slabs.size()));
    }
    return values;
  }

  private static Matrix sum(
      List<Slab> slabs, Execution execution, BiFunction<Slab, Execution, Matrix> term) {
    Matrix sum = term.apply(slabs.get(0), share(execution, 0, slabs.size()));
    for (int s = 1; s < slabs.size(); s++) {
      Dense.add(sum, term.apply(slabs.get(s), share(execution, s, slabs.size())));
    }
    return sum;
  }

  /** Reports as one of several equal parts of the stage. */
  private static Execution share(Execution whole, int part, int parts) {
    return whole.withProgress((stage, fraction) -> whole.report((part + fraction) / parts));
  }

  private static Execution silent(Execution execution) {
    return Execution.serial().withThreads(execution.threads());
  }

  private List<Slab> slabs(WeightedSamples samples) {
    int groups = samples.groupCount();
    int rows = Math.max(Math.min(MAX_ROWS, SLAB / groups), groups);
    return Slab.split(series, rows / samples.weights().columns());
  }

  /**
   * Shares the items 0 to count − 1 among the threads, each of which has a worker of its own. Only
   * the caller reports progress.
   */
  private static void distribute(
      int count, double work, Execution execution, Supplier<IntConsumer> workers) {
    AtomicInteger next = new AtomicInteger();
    Thread caller = Thread.currentThread();
    silent(execution)
        .forEach(
            work < PARALLEL_WORK ? 1 : Math.min(count, execution.threads()),
            task -> {
              IntConsumer worker = workers.get();
              Execution listener =
                  Thread.currentThread().equals(caller) ? execution : Execution.serial();
              for (int item = next.getAndIncrement(); item < count; item = next.getAndIncrement()) {
                listener.report((double) item / count);
                worker.accept(item);
              }
            });
    execution.report(1);
  }

  private static Matrix integrals(
      Slab slab, WeightedSamples samples, int offset, Execution execution) {
    Matrix f = Matrix.zeros(slab.terms() * samples.weights().columns(), samples.groupCount());
    Integrals integrals = new Integrals(LOOPS, slab, samples, offset);
    distribute(
        LOOPS.pad(f.columns()) / LOOPS.lanes(),
        (double) f.rows() * samples.points().rows(),
        execution,
        () -> integrals.worker(f));
    return f;
  }
}
