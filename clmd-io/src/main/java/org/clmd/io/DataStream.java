package org.clmd.io;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;

/**
 * The trajectories of logs of any length, in bounded memory. Logs that fit in the heap come as
 * {@link DataReader#read} gives them. Longer ones come in pieces, each of which begins with the
 * last sample of the one before. A fault in a file is thrown when reading reaches it. It serves one
 * thread.
 *
 * @since 1.1.0
 */
public final class DataStream implements Iterator<Trajectory>, AutoCloseable {
  /** The share of the heap that whole logs may claim; a fit needs the rest. */
  private static final double WHOLE_SHARE = 0.6;

  /** The values in a piece: enough to lose little at its ends, and little beside a fit's batch. */
  private static final int PIECE_VALUES = 200_000;

  private final TableReader reader;
  private final int pieceValues;
  private final Deque<Trajectory> ready = new ArrayDeque<>();
  private final Signals signals;
  private final boolean whole;
  private boolean ended;

  /** How many samples of the first ready run are handed out, all but the one that is shared. */
  private int given;

  private boolean begun;

  DataStream(TableReader reader) {
    this(reader, WHOLE_SHARE * Runtime.getRuntime().maxMemory() / Double.BYTES, PIECE_VALUES);
  }

  /** Reads up to {@code budget} doubles of heap at first. */
  DataStream(TableReader reader, double budget, int pieceValues) {
    this.reader = reader;
    this.pieceValues = pieceValues;
    try {
      ended = reader.read(budget, ready::add);
      signals = reader.signals();
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    whole = ended;
  }

  /** Returns the names and the manner of recording. */
  public Signals signals() {
    return signals;
  }

  /** Returns all the data, if they fit in the heap and none has been taken yet. */
  public Optional<Trajectories> whole() {
    return whole && !begun
        ? Optional.of(Trajectories.of(signals, List.copyOf(ready)))
        : Optional.empty();
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && !ended) {
      ended = reader.read((double) TableReader.PER_VALUE * pieceValues, ready::add);
    }
    return !ready.isEmpty();
  }

  @Override
  public Trajectory next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    begun = true;
    Trajectory run = ready.element();
    int rows = Math.max(2, pieceValues / (1 + run.stateCount() + run.inputCount()));
    int from = given;
    if (whole || run.size() - from <= 2 * rows) {
      given = 0;
      ready.remove();
      return from == 0 ? run : run.slice(from, run.size());
    }
    given += rows;
    return run.slice(from, given + 1);
  }

  /** Closes the files. */
  @Override
  public void close() {
    ended = true;
    begun = true;
    ready.clear();
    reader.close();
  }
}
