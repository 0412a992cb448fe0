package org.clmd.command.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.clmd.api.ClmdException;

/** A command. The parser fills its fields before it runs. */
public interface Task {
  /** Runs it. A failure is a {@link ClmdException}. */
  void run(Terminal terminal);

  /** Returns the one input that an output may replace, since the output holds all that it did. */
  default Optional<Path> revised() {
    return Optional.empty();
  }
}
