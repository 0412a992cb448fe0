package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.Loops;

/**
 * A slab's rows of F, where F[α·C + c, g] = Σ_{p in g} w[p, c] φ_α(x_p). Each SIMD lane follows one
 * group, so no sum crosses lanes.
 *
 * <p>The runs that differ only in their power of z₁ form a sheet, which is cut into strips of four
 * powers of z₀. A strip is one call of {@link Loops#addMoments}, on a table of w_c z₁ⁱ.
 */
final class Integrals {
  /**
   * One call of the loop.
   *
   * @param run the first run of its sheet
   * @param leading whether it is the sheet's first strip
   * @param at where its sums start, in vectors
   */
  private record Strip(Monomials.Run run, boolean leading, int rows, int at) {}

  /** The samples of a batch, whose busiest rows then stay in the L1 cache. */
  private static final int CAPACITY = 512;

  private final Loops loops;
  private final Slab slab;
  private final WeightedSamples samples;
  private final int offset;
  private final int channels;
  private final List<Strip> strips = new ArrayList<>();

  /** For each vector of sums, where its row starts in F, or −1; and its term's scale. */
  private final int[] targets;

  private final double[] scales;

  /** Takes samples that are the series' points from {@code offset} on. */
  Integrals(Loops loops, Slab slab, WeightedSamples samples, int offset) {
    this.offset = offset;
    this.loops = loops;
    this.slab = slab;
    this.samples = samples;
    channels = samples.weights().columns();
    List<Monomials.Run> runs = slab.runs();
    int[] firstStrips = new int[runs.size()];
    int size = 0;
    for (int from = 0, to = 0; from < runs.size(); from = to) {
      do {
        firstStrips[to++] = strips.size();
      } while (to < runs.size() && runs.get(to).axis() == 1);
      size = cut(runs.subList(from, to), size);
    }
    targets = new int[size];
    scales = new double[size];
    Arrays.fill(targets, -1);
    for (int r = 0, i = 0, row = 0; r < runs.size(); r++) {
      i = runs.get(r).axis() == 1 ? i + 1 : 0;
      for (int j = 0; j < runs.get(r).length(); j++) {
        int at = strips.get(firstStrips[r] + j / Loops.POWERS).at + j % Loops.POWERS;
        for (int c = 0; c < channels; c++) {
          int slot = at + (i * channels + c) * Loops.POWERS;
          targets[slot] = row++ * samples.groupCount();
          scales[slot] = runs.get(r).scales()[j];
        }
      }
    }
  }

  /** Cuts a sheet, whose runs never lengthen, and returns where the next one's sums start. */
  private int cut(List<Monomials.Run> sheet, int start) {
    int at = start;
    int reaching = sheet.size();
    for (int power = 0; power < sheet.get(0).length(); power += Loops.POWERS) {
      while (sheet.get(reaching - 1).length() <= power) {
        reaching--;
      }
      int rows = (reaching * channels + 1) / 2 * 2;
      strips.add(new Strip(sheet.get(0), power == 0, rows, at));
      at += rows * Loops.POWERS;
    }
    return at;
  }

  /** Returns one thread's means of filling a panel of f: one column for each lane. */
  IntConsumer worker(Matrix f) {
    Worker worker = new Worker();
    int panels = loops.pad(f.columns()) / loops.lanes();
    // Neighbours share cache lines of f, so panels that run together come from its two halves.
    return item -> worker.fill(f, (item / 2 + item % 2 * ((panels + 1) / 2)) * loops.lanes());
  }

  private final class Worker {
    final int lanes = loops.lanes();
    final Batch batch = new Batch(loops, slab, CAPACITY);
    final double[][] table =
        new double[strips.stream().mapToInt(Strip::rows).max().orElseThrow()][CAPACITY];
    final double[] fourth = new double[CAPACITY];
    final double[] raised = new double[CAPACITY];
    final double[] sums = new double[targets.length * lanes];
    final int[] starts = new int[lanes];
    final int[] sizes = new int[lanes];

    void fill(Matrix f, int first) {
      int longest = 0;
      for (int lane = 0; lane < lanes; lane++) {
        int g = Math.min(first + lane, samples.groupCount() - 1);
        starts[lane] = samples.start(g);
        sizes[lane] = samples.start(g + 1) - starts[lane];
        longest = Math.max(longest, sizes[lane]);
      }
      Arrays.fill(sums, 0);
      int done = 0;
      for (int left = (longest - 1) / (CAPACITY / lanes) + 1; left > 0; left--) {
        Execution.serial().report(0);
        int depth = (longest - done) / left;
        load(done, depth);
        add(depth * lanes);
        done += depth;
      }
      loops.scatter(scales, sums, targets, f.data(), first, Math.min(lanes, f.columns() - first));
    }

    void load(int done, int depth) {
      for (int lane = 0; lane < lanes; lane++) {
        for (int k = 0; k < depth; k++) {
          batch.points[k * lanes + lane] =
              offset + starts[lane] + Math.min(done + k, sizes[lane] - 1);
        }
      }
      batch.load(depth * lanes);
      for (int c = 0; c < channels; c++) {
        batch.gather(samples.weights().data(), c - offset * channels, channels, table[c]);
        // A group that has ended repeats its last sample, with no weight.
        for (int lane = 0; lane < lanes; lane++) {
          for (int k = Math.max(0, sizes[lane] - done); k < depth; k++) {
            table[c][k * lanes + lane] = 0;
          }
        }
      }
      for (int r = channels; r < table.length && batch.z.length > 1; r++) {
        loops.product(table[r - channels], batch.z[1], table[r], depth * lanes);
      }
    }

    void add(int length) {
      loops.product(batch.z[0], batch.z[0], fourth, length);
      loops.product(fourth, fourth, fourth, length);
      double[] head = raised;
      for (Strip strip : strips) {
        if (strip.leading) {
          head = batch.head(strip.run);
        } else {
          loops.product(head, fourth, raised, length);
          head = raised;
        }
        loops.addMoments(head, batch.z[0], table, strip.rows, length, sums, strip.at * lanes);
      }
    }
  }
}
