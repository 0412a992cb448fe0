package org.clmd.cli.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Band;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/** A predicted path as CSV: t, the readings, the inputs, and then any band. */
final class PathTable {
  private PathTable() {}

  /** Prints the rows, and warns if the path leaves the data or its band is in doubt. */
  static void print(Terminal terminal, Plant plant, Prediction path, Optional<Band> band) {
    List<String> edges =
        band.stream()
            .flatMap(any -> Stream.of("low_", "high_"))
            .flatMap(edge -> plant.readings().stream().map(name -> edge + name))
            .toList();
    Formats.csv(
        terminal,
        Stream.of(List.of("t"), plant.readings(), plant.signals().inputs(), edges)
            .flatMap(List::stream)
            .toList(),
        IntStream.range(0, path.size())
            .mapToObj(
                k ->
                    Formats.join(
                        new double[] {path.time(k)},
                        path.reading(k),
                        path.input(k),
                        band.map(given -> Formats.join(given.lower(k), given.upper(k)))
                            .orElse(new double[0]))));
    path.warning().ifPresent(terminal::warn);
    band.flatMap(Band::warning).ifPresent(terminal::warn);
  }
}
