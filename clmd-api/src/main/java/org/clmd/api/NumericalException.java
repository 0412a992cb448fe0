package org.clmd.api;

/** Valid input led to an overflow, a divergence or a problem with no solution. */
public final class NumericalException extends ClmdException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message for the user. */
  public NumericalException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message for the user and its cause. */
  public NumericalException(String message, Throwable cause) {
    super(message, cause);
  }
}
