package org.clmd.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.clmd.api.Execution;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.core.internal.auto.Accumulator;
import org.clmd.core.internal.auto.Basis;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.internal.signal.Velocities;
import org.clmd.io.internal.ArchiveCodec;

/**
 * Some partitions' share of an automatic fit, as it crosses the network.
 *
 * @param factors an {@link Accumulator}, in the model file's container
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Partial(byte[] factors, long dropped) implements Serializable {
  /** Samples that a task holds before it folds them in. */
  private static final int BATCH = 1 << 16;

  /** Folds the sorted rows into the basis on the executors, and merges the factors in a tree. */
  static Partial of(SortedRows rows, Basis basis, String backend) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(rows.samples.context());
    Broadcast<byte[]> shared = spark.broadcast(pack(basis::write));
    Broadcast<List<Border>> borders =
        spark.broadcast(
            basis.signals().secondOrder() ? List.of() : Border.of(rows.samples, basis.window()));
    try {
      return rows.samples
          .mapPartitionsWithIndex(
              (index, part) ->
                  List.of(fold(part, borders.value(), index, basis(shared), backend)).iterator(),
              true)
          .treeReduce((a, b) -> a.merge(b, basis(shared), backend), 3);
    } finally {
      shared.destroy();
      borders.destroy();
    }
  }

  private static Basis basis(Broadcast<byte[]> shared) {
    return Basis.read(unpack(shared.value()));
  }

  private static Partial fold(
      Iterator<Sample> part, List<Border> borders, int index, Basis basis, String backend) {
    Accumulator accumulator = new Accumulator(basis, Plugins.backend(backend));
    List<Accumulator.Piece> batch = new ArrayList<>();
    int[] held = {0};
    Consumer<Accumulator.Piece> folder =
        piece -> {
          batch.add(piece);
          held[0] += piece.samples().size();
          if (held[0] >= BATCH) {
            accumulator.add(batch, Execution.serial());
            batch.clear();
            held[0] = 0;
          }
        };
    Signals signals = basis.signals();
    long dropped =
        signals.secondOrder()
            ? Sample.eachRun(
                part,
                signals.stateCount() / 2,
                signals.inputCount(),
                run ->
                    Gaps.split(run).stream()
                        .map(Velocities::append)
                        .map(Accumulator.Piece::whole)
                        .forEach(folder))
            : PieceCutter.cut(part, borders.get(index), basis, folder);
    accumulator.add(batch, Execution.serial());
    return new Partial(pack(accumulator::write), dropped);
  }

  private Partial merge(Partial other, Basis basis, String backend) {
    Accumulator sum = accumulator(basis, backend);
    sum.merge(other.accumulator(basis, backend));
    return new Partial(pack(sum::write), dropped + other.dropped);
  }

  Accumulator accumulator(Basis basis, String backend) {
    return Accumulator.read(unpack(factors), basis, Plugins.backend(backend));
  }

  private static byte[] pack(Consumer<Archive> writer) {
    Archive archive = new Archive();
    writer.accept(archive);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ArchiveCodec.write(archive, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Archive unpack(byte[] bytes) {
    try {
      return ArchiveCodec.read(() -> new ByteArrayInputStream(bytes), bytes.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
