package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The rows that the driver tunes on: evenly spaced stretches for what is typical, and the blocks in
 * which each column is highest and lowest, so that the basis reaches as far as the data do. Blocks
 * are counted over all the sorted rows, so partitioning does not change the sample.
 */
final class TuningSample {
  /** Data of at most this many rows are their own sample. */
  static final int ROWS = 1 << 18;

  private static final int BLOCK = 1024;

  /** A stretch is this many blocks, to hold a slow plant's response. */
  private static final int STRETCH = 4;

  /** A quarter of the sample's blocks go to the extremes. */
  private static final int EXTREMES = ROWS / BLOCK / 4;

  private static final int STRETCHES = (ROWS / BLOCK - EXTREMES) / STRETCH;

  /** How far a block goes in one direction: side 2 c is column c upwards, and 2 c + 1 downwards. */
  private record Reach(int side, double value, long block) implements Serializable {}

  private record Numbered(long block, Sample sample) implements Serializable {}

  private TuningSample() {}

  /** Returns stretches of consecutive rows. */
  static List<List<Sample>> of(SortedRows rows, int columns) {
    if (rows.count <= ROWS) {
      return List.of(rows.samples.collect());
    }
    long[] offsets = rows.offsets;
    Set<Long> chosen = extremes(rows, 2 * columns);
    long blocks = rows.count / BLOCK;
    for (int s = 0; s < STRETCHES; s++) {
      long first = s * blocks / STRETCHES;
      LongStream.range(first, first + STRETCH).forEach(chosen::add);
    }
    List<List<Sample>> stretches = new ArrayList<>();
    long last = -2;
    for (Numbered row :
        rows.samples
            .mapPartitionsWithIndex((index, part) -> pick(part, offsets[index], chosen), true)
            .collect()) {
      if (row.block > last + 1) {
        stretches.add(new ArrayList<>());
      }
      stretches.get(stretches.size() - 1).add(row.sample);
      last = row.block;
    }
    return stretches;
  }

  private static Iterator<Numbered> pick(Iterator<Sample> part, long offset, Set<Long> blocks) {
    List<Numbered> kept = new ArrayList<>();
    for (long k = offset; part.hasNext(); k++) {
      Sample sample = part.next();
      if (blocks.contains(k / BLOCK)) {
        kept.add(new Numbered(k / BLOCK, sample));
      }
    }
    return kept.iterator();
  }

  private static Set<Long> extremes(SortedRows rows, int sides) {
    long[] offsets = rows.offsets;
    List<Reach> candidates =
        rows.samples
            .mapPartitionsWithIndex(
                (index, part) -> farthest(reaches(part, offsets[index], sides), sides).iterator(),
                true)
            .collect();
    return farthest(candidates, sides).stream()
        .map(Reach::block)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static List<Reach> reaches(Iterator<Sample> part, long offset, int sides) {
    List<Reach> reaches = new ArrayList<>();
    double[] farthest = new double[sides];
    for (long k = offset; part.hasNext(); ) {
      long block = k / BLOCK;
      Arrays.fill(farthest, Double.NEGATIVE_INFINITY);
      for (; part.hasNext() && k / BLOCK == block; k++) {
        Sample sample = part.next();
        for (int side = 0; side < sides; side++) {
          double value = (side % 2 == 0 ? 1 : -1) * sample.row()[1 + side / 2];
          farthest[side] = value > farthest[side] ? value : farthest[side];
        }
      }
      for (int side = 0; side < sides; side++) {
        reaches.add(new Reach(side, farthest[side], block));
      }
    }
    return reaches;
  }

  /** Keeps each side's share of the blocks. One that two partitions hold counts once. */
  private static List<Reach> farthest(List<Reach> reaches, int sides) {
    List<Reach> kept = new ArrayList<>();
    Map<Integer, Set<Long>> taken = new HashMap<>();
    for (Reach reach :
        reaches.stream()
            .sorted(
                Comparator.comparingDouble(Reach::value).reversed().thenComparingLong(Reach::block))
            .toList()) {
      Set<Long> blocks = taken.computeIfAbsent(reach.side, side -> new HashSet<>());
      if (blocks.size() < Math.max(1, EXTREMES / sides) && blocks.add(reach.block)) {
        kept.add(reach);
      }
    }
    return kept;
  }
}
