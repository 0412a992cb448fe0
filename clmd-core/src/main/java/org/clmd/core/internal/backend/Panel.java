package org.clmd.core.internal.backend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.PointBlock;

/**
 * One segment of a group in each SIMD lane, interleaved sample by sample. A sum along a segment
 * then stays in its lane, and needs no reduction across lanes. Short lanes are padded with zero
 * weights.
 */
final class Panel {
  /** The rows from {@code first} of one group, which is number {@code rank} in packing order. */
  record Segment(int group, int rank, int first, int count) {}

  final List<Segment> segments;
  final PointBlock block;

  /** By channel, laid out as the block is. */
  final double[][] weights;

  private Panel(Loops loops, WeightedSamples samples, List<Segment> segments) {
    this.segments = segments;
    int lanes = loops.lanes();
    int longest = segments.stream().mapToInt(Segment::count).max().orElseThrow();
    block =
        new PointBlock(
            loops,
            samples.points(),
            longest * lanes,
            q -> {
              Segment segment = segments.get(Math.min(q % lanes, segments.size() - 1));
              return segment.first + Math.min(q / lanes, segment.count - 1);
            });
    weights = new double[samples.weights().columns()][block.length()];
    for (int lane = 0; lane < segments.size(); lane++) {
      Segment segment = segments.get(lane);
      for (int c = 0; c < weights.length; c++) {
        for (int k = 0; k < segment.count; k++) {
          weights[c][k * lanes + lane] = samples.weights().get(segment.first + k, c);
        }
      }
    }
  }

  /** Returns the most samples in a segment. */
  static int depth(Loops loops) {
    return PointBlock.CAPACITY / loops.lanes();
  }

  /** Cuts long groups into even segments, and packs segments of like length together. */
  static List<Panel> pack(Loops loops, WeightedSamples samples) {
    IntUnaryOperator size = g -> samples.start(g + 1) - samples.start(g);
    IntUnaryOperator parts = g -> (size.applyAsInt(g) - 1) / depth(loops) + 1;
    List<Integer> order =
        IntStream.range(0, samples.groupCount())
            .boxed()
            .sorted(Comparator.comparingInt(g -> -size.applyAsInt(g) / parts.applyAsInt(g)))
            .toList();
    List<Segment> segments = new ArrayList<>();
    for (int rank = 0; rank < order.size(); rank++) {
      int g = order.get(rank);
      int first = samples.start(g);
      for (int left = parts.applyAsInt(g); left > 0; left--) {
        int count = (samples.start(g + 1) - first) / left;
        segments.add(new Segment(g, rank, first, count));
        first += count;
      }
    }
    List<Panel> panels = new ArrayList<>();
    for (int from = 0; from < segments.size(); from += loops.lanes()) {
      panels.add(
          new Panel(
              loops,
              samples,
              segments.subList(from, Math.min(from + loops.lanes(), segments.size()))));
    }
    return panels;
  }
}
