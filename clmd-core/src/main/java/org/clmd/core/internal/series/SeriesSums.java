package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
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

  /** A slab may take this many doubles, or as many as the Gram matrix if that is more. */
  private static final int SLAB = 1 << 20;

  /** A few tasks for each thread even out their loads, and share their buffers' cost. */
  private static final int TASKS_PER_THREAD = 4;

  /** The terms in one small product of {@link #evaluate}. */
  private static final int TILE = 32;

  /** Consecutive runs, and the head that comes before them. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  private record Slab(List<Monomials.Run> runs, int[] before, int terms, int longest) {}

  private final Series series;
  private final LinearAlgebraBackend backend;

  SeriesSums(Series series, LinearAlgebraBackend backend) {
    this.series = series;
    this.backend = backend;
  }

  Matrix gram(WeightedSamples samples, Execution execution) {
    return sum(
        slabs(samples),
        execution,
        (slab, part) -> backend.crossProduct(integrals(slab, samples, part), silent(part)));
  }

  Matrix gram(WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return sum(
        slabs(rows),
        execution,
        (slab, part) ->
            backend.multiply(
                integrals(slab, rows, part).transpose(),
                integrals(slab, columns, silent(part)),
                silent(part)));
  }

  Matrix superpose(WeightedSamples samples, Matrix coefficients, Execution execution) {
    int width = samples.weights().columns() * coefficients.columns();
    Matrix values = Matrix.zeros(samples.points().rows(), width);
    Matrix byOutput = coefficients.transpose();
    List<Slab> slabs = slabs(samples);
    for (int s = 0; s < slabs.size(); s++) {
      Slab slab = slabs.get(s);
      Matrix f = integrals(slab, samples, share(execution, 2 * s, 2 * slabs.size()));
      double[] sums = new double[slab.terms * width];
      Arrays.setAll(
          sums,
          i ->
              LOOPS.dot(
                  f.data(),
                  i / byOutput.rows() * f.columns(),
                  byOutput.data(),
                  i % byOutput.rows() * f.columns(),
                  f.columns()));
      Matrix weights = Matrix.wrap(slab.terms, width, sums);
      evaluate(
          slab, samples.points(), weights, values, share(execution, 2 * s + 1, 2 * slabs.size()));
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
    int groups = Math.max(samples.groupCount(), LOOPS.lanes());
    int most = Math.max(SLAB / groups, groups) / samples.weights().columns();
    List<Monomials.Run> runs = series.monomials().runs();
    List<Slab> slabs = new ArrayList<>();
    for (int from = 0, to = 0; from < runs.size(); from = to) {
      int terms = 0;
      int longest = 0;
      do {
        terms += runs.get(to).length();
        longest = Math.max(longest, runs.get(to++).length());
      } while (to < runs.size() && terms < most);
      slabs.add(new Slab(runs.subList(from, to), series.monomials().before(from), terms, longest));
    }
    return slabs;
  }

  /** Shares the items 0 to count − 1 among tasks, and gives each task its first and its end. */
  private static void inRanges(int count, Execution execution, BiConsumer<Integer, Integer> task) {
    long tasks = Math.min(count, TASKS_PER_THREAD * execution.threads());
    execution.forEach(
        (int) tasks,
        t -> task.accept((int) ((long) t * count / tasks), (int) ((t + 1L) * count / tasks)));
  }

  /** Returns the slab's rows of F. Each SIMD lane follows one group. */
  private Matrix integrals(Slab slab, WeightedSamples samples, Execution execution) {
    int lanes = LOOPS.lanes();
    int channels = samples.weights().columns();
    Matrix f = Matrix.zeros(slab.terms * channels, samples.groupCount());
    inRanges(
        LOOPS.pad(f.columns()) / lanes,
        execution,
        (from, to) -> {
          Batch batch = new Batch(LOOPS, series);
          double[][] weighted = new double[padded(slab.longest * channels)][Batch.CAPACITY];
          double[] sums = new double[(f.rows() + Loops.DOTS * slab.runs.size()) * lanes];
          for (int first = from * lanes; first < to * lanes; first += lanes) {
            Arrays.fill(sums, 0);
            integrate(slab, samples, first, batch, weighted, sums);
            store(slab, channels, sums, f, first);
          }
        });
    return f;
  }

  private static int padded(int rows) {
    return (rows + Loops.DOTS - 1) / Loops.DOTS * Loops.DOTS;
  }

  /** Sums along the groups from {@code first}; row j·C + c of {@code weighted} is w_c z₀ʲ. */
  private static void integrate(
      Slab slab,
      WeightedSamples samples,
      int first,
      Batch batch,
      double[][] weighted,
      double[] sums) {
    int lanes = LOOPS.lanes();
    int channels = samples.weights().columns();
    int[] starts = new int[lanes];
    int[] sizes = new int[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      int g = Math.min(first + lane, samples.groupCount() - 1);
      starts[lane] = samples.start(g);
      sizes[lane] = samples.start(g + 1) - starts[lane];
    }
    int longest = Arrays.stream(sizes).max().orElseThrow();
    int batches = (longest - 1) / (Batch.CAPACITY / lanes) + 1;
    for (int done = 0, depth; batches > 0; batches--, done += depth) {
      Execution.serial().report(0);
      depth = (longest - done) / batches;
      int length = depth * lanes;
      for (int lane = 0; lane < lanes; lane++) {
        for (int k = 0; k < depth; k++) {
          batch.samples[k * lanes + lane] = starts[lane] + Math.min(done + k, sizes[lane] - 1);
        }
      }
      batch.load(samples.points(), length, slab.before);
      for (int c = 0; c < channels; c++) {
        batch.gather(samples.weights(), c, 0, weighted[c]);
        // A group that has ended repeats its last sample, with no weight.
        for (int lane = 0; lane < lanes; lane++) {
          for (int k = Math.max(0, sizes[lane] - done); k < depth; k++) {
            weighted[c][k * lanes + lane] = 0;
          }
        }
      }
      batch.raise(weighted, channels);
      int at = 0;
      for (Monomials.Run run : slab.runs) {
        double[] head = batch.head(run);
        for (int row = 0; row < run.length() * channels; row += Loops.DOTS) {
          LOOPS.addLaneDots(head, weighted, row, length, sums, at);
          at += Loops.DOTS * lanes;
        }
      }
    }
  }

  private static void store(Slab slab, int channels, double[] sums, Matrix f, int first) {
    int lanes = LOOPS.lanes();
    int count = Math.min(lanes, f.columns() - first);
    int from = 0;
    int to = first;
    for (Monomials.Run run : slab.runs) {
      int at = from;
      for (double scale : run.scales()) {
        for (int c = 0; c < channels; c++, at += lanes, to += f.columns()) {
          LOOPS.axpy(scale, sums, at, f.data(), to, count);
        }
      }
      from += padded(run.length() * channels) * lanes;
    }
  }

  /** Adds Σ_α φ_α(x_p) weights[α] to row p of the values. It rescales the weights. */
  private void evaluate(
      Slab slab, Matrix points, Matrix weights, Matrix values, Execution execution) {
    int width = weights.columns();
    int at = 0;
    for (Monomials.Run run : slab.runs) {
      for (double scale : run.scales()) {
        for (int o = 0; o < width; o++) {
          weights.data()[at++] *= scale;
        }
      }
    }
    int span = Batch.CAPACITY / 2;
    inRanges(
        (points.rows() - 1) / span + 1,
        execution,
        (from, to) -> {
          Batch batch = new Batch(LOOPS, series);
          double[][] powers = new double[slab.longest][span];
          Arrays.fill(powers[0], 1);
          double[] tile = new double[TILE * span];
          double[] sums = new double[width * span];
          for (int first = from * span; first < to * span; first += span) {
            Execution.serial().report(0);
            int count = Math.min(span, points.rows() - first);
            for (int q = 0; q < span; q++) {
              batch.samples[q] = first + Math.min(q, count - 1);
            }
            batch.load(points, span, slab.before);
            batch.raise(powers, 1);
            Arrays.fill(sums, 0);
            int term = 0;
            for (Monomials.Run run : slab.runs) {
              double[] head = batch.head(run);
              for (int j = 0; j < run.length(); j++) {
                int filled = term++ % TILE + 1;
                LOOPS.product(head, powers[j], tile, (filled - 1) * span, span);
                if (filled == TILE || term == slab.terms) {
                  LOOPS.multiplyAdd(
                      width,
                      filled,
                      span,
                      Strided.of(weights, term - filled, 0).transpose(),
                      Strided.rows(tile, 0, span),
                      Strided.rows(sums, 0, span));
                }
              }
            }
            for (int q = 0; q < count; q++) {
              for (int o = 0; o < width; o++) {
                values.data()[(first + q) * width + o] += sums[o * span + q];
              }
            }
          }
        });
  }
}
