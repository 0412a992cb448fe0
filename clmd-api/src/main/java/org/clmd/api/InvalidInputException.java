package org.clmd.api;

/** Data, a file or a setting cannot be used as given. */
public final class InvalidInputException extends ClmdException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message for the user. */
  public InvalidInputException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message for the user and its cause. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
