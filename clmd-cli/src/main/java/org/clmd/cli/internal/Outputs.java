package org.clmd.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.AtomicFile;

/** Checks an output's path before any long work. */
public final class Outputs {
  private Outputs() {}

  public static void require(Path output, List<Path> inputs) {
    AtomicFile.requireWritable(output);
    for (Path input : inputs) {
      try {
        if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
          throw new InvalidInputException(
              "writing " + output + " would replace an input; name another file");
        }
      } catch (IOException e) {
        throw new InvalidInputException("cannot write " + output + ": " + AtomicFile.reason(e), e);
      }
    }
  }
}
