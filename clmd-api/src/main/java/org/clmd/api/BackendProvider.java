package org.clmd.api;

/**
 * Makes a {@link LinearAlgebraBackend}. Load native code in its methods, not in its constructor.
 */
public interface BackendProvider extends Provider {
  /**
   * Returns the backend.
   *
   * @throws InvalidInputException if it cannot run on this machine
   */
  LinearAlgebraBackend create();
}
