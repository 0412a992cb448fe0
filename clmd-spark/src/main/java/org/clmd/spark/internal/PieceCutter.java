package org.clmd.spark.internal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.core.internal.door.Fold;

/**
 * Cuts a partition's rows into bounded pieces of whole windows. A window belongs to the partition
 * in which it begins.
 */
final class PieceCutter {
  private static final int PIECE = 1 << 16;

  private final Fold fold;
  private final Fold.Sum sum;

  /** The latest rows of one trajectory. Those before {@link #from} are only context. */
  private final List<Sample> rows = new ArrayList<>();

  private int from;
  private double start;
  private long dropped;

  private PieceCutter(Fold fold, Fold.Sum sum) {
    this.fold = fold;
    this.sum = sum;
  }

  /** Adds the pieces to the sum, and returns how many rows were dropped. */
  static long cut(Iterator<Sample> part, Border border, Fold fold, Fold.Sum sum) {
    PieceCutter cutter = new PieceCutter(fold, sum);
    cutter.rows.addAll(border.before());
    cutter.from = border.before().size();
    cutter.start = border.start();
    part.forEachRemaining(cutter::add);
    int own = cutter.rows.size();
    cutter.rows.addAll(border.after());
    cutter.emit(own);
    return cutter.dropped;
  }

  private void add(Sample sample) {
    if (rows.isEmpty() || !rows.get(rows.size() - 1).leadsTo(sample)) {
      emit(rows.size());
      rows.clear();
      from = 0;
      start = sample.time();
    }
    rows.add(sample);
    int cut = rows.size() - 1 - Fold.OVERLAP;
    if (cut - from >= PIECE && beginsCell(cut)) {
      emit(cut);
      int spent = Border.leadIn(rows, cut, fold.memory());
      rows.subList(0, spent).clear();
      from = cut - spent;
    }
  }

  private boolean beginsCell(int k) {
    return k == 0
        || k == rows.size()
        || fold.cell(rows.get(k).time() - start) != fold.cell(rows.get(k - 1).time() - start);
  }

  private int nextCell(int k) {
    return IntStream.rangeClosed(k, rows.size()).filter(this::beginsCell).findFirst().orElseThrow();
  }

  /** Hands over the cells that begin at the rows from {@link #from} up to {@code to}. */
  private void emit(int to) {
    if (rows.size() == 1) {
      dropped++;
    } else if (nextCell(from) < nextCell(to)) {
      Sample.eachRun(
          rows.iterator(),
          fold.signals().stateCount(),
          fold.signals().inputCount(),
          run -> sum.add(run, nextCell(from), nextCell(to), start));
    }
  }
}
