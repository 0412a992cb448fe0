package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.clmd.core.internal.door.Fold;

/**
 * What a partition needs from its neighbours so that its windows are those of whole trajectories.
 *
 * @param before the last rows of the trajectory that it continues
 * @param start when that trajectory began
 * @param after the next rows of the trajectory that it ends in, past the end of its last window
 */
record Border(List<Sample> before, double start, List<Sample> after) implements Serializable {
  /**
   * A partition's two ends, each within one trajectory.
   *
   * @param start when the tail's trajectory began, as far as the partition shows
   * @param unbroken whether the head and the tail are of one trajectory
   */
  private record Ends(List<Sample> head, List<Sample> tail, double start, boolean unbroken)
      implements Serializable {}

  static List<Border> of(JavaRDD<Sample> samples, double window, double memory) {
    List<Ends> ends =
        samples.mapPartitions(part -> List.of(ends(part, window, memory)).iterator()).collect();
    List<Border> borders = new ArrayList<>();
    List<Sample> before = List.of();
    double start = 0;
    for (int p = 0; p < ends.size(); p++) {
      Ends own = ends.get(p);
      boolean continues = joins(before, own.head);
      borders.add(new Border(continues ? before : List.of(), start, after(ends, p, window)));
      if (continues && own.unbroken) {
        List<Sample> both = Stream.concat(before.stream(), own.tail.stream()).toList();
        before = tail(both, memory);
      } else if (!own.tail.isEmpty()) {
        before = own.tail;
        start = own.start;
      }
    }
    return borders;
  }

  /** Returns the first of the rows that a piece needs, if it begins at row k or later. */
  static int leadIn(List<Sample> rows, int k, double memory) {
    int first = k;
    while (first > 0 && rows.get(first).time() > rows.get(k).time() - memory) {
      first--;
    }
    return Math.max(0, first - Fold.OVERLAP);
  }

  private static List<Sample> tail(List<Sample> rows, double memory) {
    return rows.isEmpty()
        ? List.of()
        : List.copyOf(rows.subList(leadIn(rows, rows.size() - 1, memory), rows.size()));
  }

  private static boolean joins(List<Sample> first, List<Sample> second) {
    return !first.isEmpty()
        && !second.isEmpty()
        && first.get(first.size() - 1).leadsTo(second.get(0));
  }

  private static Ends ends(Iterator<Sample> part, double window, double memory) {
    List<Sample> head = new ArrayList<>();
    List<Sample> tail = new ArrayList<>();
    int room = 0;
    double start = 0;
    boolean unbroken = true;
    while (part.hasNext()) {
      Sample sample = part.next();
      if (tail.isEmpty() || !tail.get(tail.size() - 1).leadsTo(sample)) {
        unbroken = tail.isEmpty();
        start = sample.time();
        tail.clear();
      }
      tail.add(sample);
      if (tail.size() > room) {
        tail.subList(0, leadIn(tail, tail.size() - 1, memory)).clear();
        room = 2 * tail.size();
      }
      if (unbroken && !isEnough(head, window)) {
        head.add(sample);
      }
    }
    return new Ends(head, tail(tail, memory), start, unbroken);
  }

  /** Returns whether the rows last longer than a window, and the overlap after it. */
  private static boolean isEnough(List<Sample> rows, double window) {
    return rows.size() > Fold.OVERLAP
        && rows.get(rows.size() - 1 - Fold.OVERLAP).time() > rows.get(0).time() + window;
  }

  private static List<Sample> after(List<Ends> ends, int partition, double window) {
    List<Sample> after = new ArrayList<>();
    for (Ends next : ends.subList(partition + 1, ends.size())) {
      if (next.head.isEmpty()) {
        continue;
      }
      if (!joins(after.isEmpty() ? ends.get(partition).tail : after, next.head)) {
        break;
      }
      after.addAll(next.head);
      if (!next.unbroken || isEnough(after, window)) {
        break;
      }
    }
    return after;
  }
}
