package org.clmd.spark.internal;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.core.internal.door.Fold;
import org.clmd.io.internal.door.Parcels;

/**
 * Some partitions' share of an automatic fit, as it crosses the network.
 *
 * @param factors a {@link Fold.Sum}, as a parcel
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Partial(byte[] factors, long dropped) implements Serializable {
  /** Folds the sorted rows into the basis on the executors, and merges the factors in a tree. */
  static Partial of(SortedRows rows, Fold fold, String backend) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(rows.samples.context());
    Broadcast<byte[]> shared = spark.broadcast(Parcels.pack(fold.contents()));
    Broadcast<List<Border>> borders =
        spark.broadcast(
            fold.signals().secondOrder()
                ? List.of()
                : Border.of(rows.samples, fold.window(), fold.memory()));
    try {
      return rows.samples
          .mapPartitionsWithIndex(
              (index, part) ->
                  List.of(of(part, borders.value(), index, open(shared), backend)).iterator(),
              true)
          .treeReduce((a, b) -> a.merge(b, open(shared), backend), 3);
    } finally {
      shared.destroy();
      borders.destroy();
    }
  }

  private static Fold open(Broadcast<byte[]> shared) {
    return Fold.read(Parcels.unpack(shared.value()));
  }

  private static Partial of(
      Iterator<Sample> part, List<Border> borders, int index, Fold fold, String backend) {
    Fold.Sum sum = fold.begin(Plugins.backend(backend));
    Signals signals = fold.signals();
    long dropped =
        signals.secondOrder()
            ? Sample.eachRun(
                part, signals.measuredStates().size(), signals.inputCount(), sum::addPositions)
            : PieceCutter.cut(part, borders.get(index), fold, sum);
    return new Partial(Parcels.pack(sum.contents()), dropped);
  }

  private Partial merge(Partial other, Fold fold, String backend) {
    Fold.Sum sum = sum(fold, backend);
    sum.merge(other.sum(fold, backend));
    return new Partial(Parcels.pack(sum.contents()), dropped + other.dropped);
  }

  Fold.Sum sum(Fold fold, String backend) {
    return fold.resume(Parcels.unpack(factors), Plugins.backend(backend));
  }
}
