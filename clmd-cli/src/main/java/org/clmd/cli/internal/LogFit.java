package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.command.internal.Terminal;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.io.DataStream;

/** Fits logs, as a stream if they are larger than the heap and the method can. */
final class LogFit {
  private LogFit() {}

  static Model fit(
      Estimator<?> estimator,
      DataReader reader,
      List<Path> paths,
      boolean secondOrder,
      Terminal terminal) {
    Path[] files = paths.toArray(Path[]::new);
    UnaryOperator<Trajectories> complete = secondOrder ? Clmd::secondOrder : data -> data;
    if (!(estimator instanceof AutoEstimator auto)) {
      return estimator.fit(complete.apply(reader.read(files)));
    }
    try (DataStream stream = reader.stream(files)) {
      if (stream.whole().isPresent()) {
        return auto.fit(complete.apply(stream.whole().orElseThrow()));
      }
      terminal.warn(
          "the data are too large for a heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB, so they are streamed, and the model's form is chosen on their beginning; to use them whole, raise -Xmx in JAVA_OPTS");
      Pieces pieces = new Pieces(stream, complete);
      return auto.fit(pieces.signals, pieces);
    }
  }

  /** A stream's runs, each completed by itself, which may split it. */
  private static final class Pieces implements Iterator<Trajectory> {
    final Signals signals;
    private final DataStream stream;
    private final UnaryOperator<Trajectories> complete;
    private Iterator<Trajectory> parts;

    Pieces(DataStream stream, UnaryOperator<Trajectories> complete) {
      this.stream = stream;
      this.complete = complete;
      Trajectories first = completeNext();
      signals = first.signals();
      parts = first.iterator();
    }

    private Trajectories completeNext() {
      return complete.apply(Trajectories.of(stream.signals(), List.of(stream.next())));
    }

    @Override
    public boolean hasNext() {
      return parts.hasNext() || stream.hasNext();
    }

    @Override
    public Trajectory next() {
      parts = parts.hasNext() ? parts : completeNext().iterator();
      return parts.next();
    }
  }
}
