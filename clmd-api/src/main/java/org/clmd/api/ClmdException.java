package org.clmd.api;

import org.jspecify.annotations.Nullable;

/** A failure whose message names the place, the cause and, where there is one, the remedy. */
public abstract class ClmdException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ClmdException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
