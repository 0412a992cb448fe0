package org.clmd.api;

/**
 * Hears how far a long computation has come. To cancel it, throw from here or interrupt its thread.
 */
@FunctionalInterface
public interface Progress {
  /**
   * Reports that a fraction, from 0 to 1, of the named stage is done. Called on the thread that
   * began the work.
   */
  void update(String stage, double fraction);
}
