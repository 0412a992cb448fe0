package org.clmd.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Mpc;
import org.clmd.core.model.Plant;

/**
 * Answers each line of measurements with a line of inputs. A bad line ends the run, since a
 * controller that skipped it would be a period out of step, and its rig would wait for ever.
 */
final class LivePipe {
  /** Room for hundreds of numbers; a stream with no line ends must not fill the heap. */
  private static final int MAX_LINE = 1 << 14;

  private static final int MAX_QUOTED = 40;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  /** Later warnings thin out, since nobody may be reading them, and a full pipe would block. */
  private static final int ALWAYS_TOLD = 100;

  private final Terminal terminal;
  private final Plant plant;
  private final Map<String, Long> warned = new HashMap<>();
  private long line;

  LivePipe(Terminal terminal, Plant plant) {
    this.terminal = terminal;
    this.plant = plant;
  }

  void serve(InputStream in, Mpc.Run run) {
    Reader reader = new BufferedReader(new InputStreamReader(in, UTF_8));
    for (line = 1; ; line++) {
      Mpc.Step step;
      try {
        Optional<String> text = next(reader);
        if (text.isEmpty()) {
          return;
        }
        step = run.step(parse(text.get()));
      } catch (InvalidInputException e) {
        throw new InvalidInputException("standard input, line " + line + ": " + e.getMessage(), e);
      }
      terminal.line(
          DoubleStream.of(step.input())
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",")));
      step.warning().ifPresent(this::warn);
    }
  }

  /** Tells of the first hundred steps with each warning, and then of the 1,000th and so on. */
  private void warn(String warning) {
    long count = warned.merge(warning, 1L, Long::sum);
    if (count < ALWAYS_TOLD) {
      terminal.warn("line " + line + ": " + warning);
    } else if (Long.toString(count).matches("10+")) {
      terminal.warn(
          "line "
              + line
              + ": "
              + warning
              + " ("
              + count
              + " times so far; next told at "
              + 10 * count
              + ")");
    }
  }

  private static Optional<String> next(Reader reader) {
    StringBuilder text = new StringBuilder();
    try {
      for (int c = reader.read(); c != '\n'; c = reader.read()) {
        if (c < 0) {
          return Optional.of(text.toString()).filter(last -> !last.isBlank());
        }
        if (text.append((char) c).length() > MAX_LINE) {
          throw new InvalidInputException(
              "it is over " + MAX_LINE + " characters long; end each line with a newline");
        }
      }
    } catch (IOException e) {
      throw new InvalidInputException("cannot read it: " + e.getMessage(), e);
    }
    return Optional.of(text.toString());
  }

  private double[] parse(String text) {
    return Stream.of(text.split(",", -1)).map(String::strip).mapToDouble(this::number).toArray();
  }

  private double number(String cell) {
    if (!NUMBER.matcher(cell).matches()) {
      String quoted = cell.length() > MAX_QUOTED ? cell.substring(0, MAX_QUOTED) + "..." : cell;
      throw new InvalidInputException(
          (cell.isEmpty() ? "a value is missing" : "'" + quoted + "' is not a finite number")
              + "; give values for "
              + plant.readings()
              + ", separated by commas");
    }
    return Double.parseDouble(cell);
  }
}
