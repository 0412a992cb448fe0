package org.clmd.command.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.door.Folders;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The rule on outputs, which {@link Terminal} applies before any command runs: each can be written,
 * and none replaces anything that is read. The paths given to {@code --output} and {@code --plot}
 * are the outputs. Every other argument of type {@link Path} is taken to be read.
 */
public final class Outputs {
  private static final Set<String> OPTIONS = Set.of("--output", "--plot");
  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  private final List<Path> written = new ArrayList<>();

  /** Finds a parsed command's outputs, and refuses any that breaks the rule. */
  Outputs(Task task, List<ArgSpec> arguments) {
    List<Path> read = new ArrayList<>();
    for (ArgSpec argument : arguments) {
      boolean output =
          argument instanceof OptionSpec option && OPTIONS.contains(option.longestName());
      Object value = argument.getValue();
      (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
          .filter(Path.class::isInstance)
          .map(Path.class::cast)
          .filter(path -> !path.toString().isEmpty() || !argument.stringValues().isEmpty())
          .forEach((output ? written : read)::add);
    }
    task.revised().ifPresent(read::remove);
    for (int i = 0; i < written.size(); i++) {
      Path output = written.get(i);
      AtomicFile.requireWritable(output);
      requireUnread(output, read.stream().flatMap(Outputs::files));
      if (written.subList(0, i).stream().anyMatch(other -> isSame(other, output))) {
        throw new InvalidInputException(output + " is named for two outputs; name another file");
      }
    }
  }

  /** Refuses an output that is one of these files, by any name. */
  public static void requireUnread(Path output, Stream<Path> files) {
    if (Files.isRegularFile(output) && files.anyMatch(file -> isSame(file, output))) {
      throw new InvalidInputException(
          "writing " + output + " would replace an input; name another file");
    }
  }

  boolean isEmpty() {
    return written.isEmpty();
  }

  /** Returns whether a file is written to standard output, which then has room for nothing else. */
  boolean takeStandardOutput() {
    return written.stream()
        .anyMatch(path -> !path.equals(Path.of("/dev/null")) && isSame(path, STANDARD_OUTPUT));
  }

  private static Stream<Path> files(Path path) {
    if (path.toString().equals("-")) {
      return Stream.of(STANDARD_INPUT, path);
    }
    try {
      return Folders.expand(path, warning -> {}).stream();
    } catch (InvalidInputException e) {
      // Nothing in it is read, and the command will say why.
      return Stream.empty();
    }
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException e) {
      return a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    }
  }
}
