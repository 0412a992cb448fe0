package org.clmd.cli.internal;

import org.clmd.api.ClmdException;

/** A command. The parser fills its fields before it runs. */
public interface Task {
  /** Runs it. A failure is a {@link ClmdException}. */
  void run(Terminal terminal);
}
