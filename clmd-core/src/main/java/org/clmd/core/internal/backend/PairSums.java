package org.clmd.core.internal.backend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.BatchKernel;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.Strided;
import org.clmd.core.internal.simd.Sweep;

/**
 * Sums of a kernel over all pairs of samples.
 *
 * <p>The pairs are cut into tiles whose shape depends on the data alone. Each tile is summed by one
 * thread, and tiles are added up in a fixed order, so the result is the same for any thread count.
 */
final class PairSums {
  private static final int MAX_BANDS = 16;

  /** Two runs of panels. On the diagonal of a symmetric sum they are the same run. */
  private record Tile(List<Panel> rows, List<Panel> columns, boolean diagonal) {
    /** Returns the first column panel that row panel a meets. */
    int firstColumn(int a) {
      return diagonal ? a : 0;
    }
  }

  private final Loops loops;
  private final BatchKernel kernel;
  private final WeightedSamples rows;
  private final WeightedSamples columns;
  private final boolean symmetric;
  private final int channels;
  private final boolean fusable;
  private final List<Tile> tiles = new ArrayList<>();

  PairSums(
      Loops loops,
      Kernel kernel,
      WeightedSamples rows,
      WeightedSamples columns,
      boolean symmetric) {
    this.loops = loops;
    this.kernel = new BatchKernel(loops, kernel);
    this.rows = rows;
    this.columns = columns;
    this.symmetric = symmetric;
    this.channels = rows.weights().columns();
    if (channels != columns.weights().columns()
        || rows.points().columns() != columns.points().columns()) {
      throw new InvalidInputException(
          "rows and columns must have the same coordinates and channels");
    }
    double rate = this.kernel.exponentialRate();
    boolean inRange =
        this.kernel.radial()
            ? rate < 0
            : Math.abs(rate) * largestNorm(rows.points()) * largestNorm(columns.points())
                < Sweep.MAX_EXPONENT;
    fusable = rate != 0 && inRange;

    List<List<Panel>> rowBands = bands(rows);
    List<List<Panel>> columnBands = symmetric ? rowBands : bands(columns);
    for (int i = 0; i < rowBands.size(); i++) {
      for (int j = symmetric ? i : 0; j < columnBands.size(); j++) {
        tiles.add(new Tile(rowBands.get(i), columnBands.get(j), symmetric && i == j));
      }
    }
    // The half-size tiles go last, where they even out the threads.
    tiles.sort(Comparator.comparing(Tile::diagonal));
  }

  private static double largestNorm(Matrix points) {
    double largest = 0;
    for (int p = 0; p < points.rows(); p++) {
      double squares = 0;
      for (int d = 0; d < points.columns(); d++) {
        squares += points.get(p, d) * points.get(p, d);
      }
      largest = squares > largest ? squares : largest;
    }
    return Math.sqrt(largest);
  }

  private List<List<Panel>> bands(WeightedSamples samples) {
    List<Panel> panels = Panel.pack(loops, samples);
    int count = Math.min(MAX_BANDS, (panels.size() + 3) / 4);
    return IntStream.range(0, count)
        .mapToObj(i -> panels.subList(i * panels.size() / count, (i + 1) * panels.size() / count))
        .toList();
  }

  Matrix gram(Execution execution) {
    List<Matrix> parts = execution.map(tiles, this::gram);
    Matrix gram = Matrix.zeros(rows.groupCount(), columns.groupCount());
    for (int t = 0; t < parts.size(); t++) {
      int[] rowGroups = groups(tiles.get(t).rows);
      int[] columnGroups = groups(tiles.get(t).columns);
      for (int i = 0; i < rowGroups.length; i++) {
        for (int j = 0; j < columnGroups.length; j++) {
          gram.data()[rowGroups[i] * gram.columns() + columnGroups[j]] += parts.get(t).get(i, j);
        }
      }
    }
    if (symmetric) {
      addTranspose(gram);
    }
    return gram;
  }

  /** Returns the tile's share, by rank within the tile. */
  private Matrix gram(Tile tile) {
    Sweeper sweeper = new Sweeper(loops, kernel, fusable, rows, false);
    Matrix part = Matrix.zeros(groups(tile.rows).length, groups(tile.columns).length);
    int firstRow = tile.rows.get(0).segments.get(0).rank();
    int firstColumn = tile.columns.get(0).segments.get(0).rank();
    double[] lanes = new double[loops.lanes()];
    for (int a = 0; a < tile.rows.size(); a++) {
      for (int b = tile.firstColumn(a); b < tile.columns.size(); b++) {
        Execution.serial().report(0);
        Panel panel = tile.columns.get(b);
        // A panel against itself holds both triangles, and is counted again with the transpose.
        double share = tile.diagonal && a == b ? 0.5 : 1;
        for (Panel.Segment segment : tile.rows.get(a).segments) {
          Arrays.fill(lanes, 0);
          loops.multiplyAdd(
              1,
              segment.count() * channels,
              lanes.length,
              Strided.of(rows.weights(), segment.first(), 0),
              sweeper.sweep(segment, panel),
              Strided.rows(lanes, 0, 0));
          int at = (segment.rank() - firstRow) * part.columns() - firstColumn;
          for (int lane = 0; lane < panel.segments.size(); lane++) {
            part.data()[at + panel.segments.get(lane).rank()] += share * lanes[lane];
          }
        }
      }
    }
    return part;
  }

  private static int[] groups(List<Panel> band) {
    return band.stream()
        .flatMap(panel -> panel.segments.stream())
        .mapToInt(Panel.Segment::group)
        .distinct()
        .toArray();
  }

  private static void addTranspose(Matrix a) {
    for (int i = 0; i < a.rows(); i++) {
      for (int j = i; j < a.rows(); j++) {
        double sum = a.get(i, j) + a.get(j, i);
        a.set(i, j, sum);
        a.set(j, i, sum);
      }
    }
  }

  Matrix superpose(Matrix coefficients, Execution execution) {
    if (coefficients.rows() != rows.groupCount()) {
      throw new InvalidInputException("there must be one row of coefficients for each group");
    }
    List<List<Superposition.Share>> parts =
        execution.map(tiles, tile -> superpose(tile, coefficients));
    Matrix result = Matrix.zeros(rows.points().rows(), channels * coefficients.columns());
    for (Superposition.Share share : parts.stream().flatMap(List::stream).toList()) {
      int from = 0;
      for (Panel.Segment segment : share.panel().segments) {
        int count = segment.count() * result.columns();
        loops.axpy(1, share.rows(), from, result.data(), segment.first() * result.columns(), count);
        from += count;
      }
    }
    return result;
  }

  private List<Superposition.Share> superpose(Tile tile, Matrix coefficients) {
    Sweeper sweeper = new Sweeper(loops, kernel, fusable, rows, true);
    Superposition part = new Superposition(loops, sweeper, coefficients);
    for (int a = 0; a < tile.rows.size(); a++) {
      for (int b = tile.firstColumn(a); b < tile.columns.size(); b++) {
        Execution.serial().report(0);
        part.add(tile.rows.get(a), tile.columns.get(b), !(tile.diagonal && a == b));
      }
    }
    return part.shares();
  }
}
