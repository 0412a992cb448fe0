package org.clmd.core.model;

import java.util.List;
import java.util.Map;

/** A plant learned from trajectories. It knows no feedback law. */
public interface Model extends Plant {
  /** Returns {@code auto}, {@code scldmd} or {@code cldmd}. */
  String method();

  /** Returns the data's size and the settings used, as labelled lines for people to read. */
  Map<String, String> summary();

  /** Returns reasons to distrust this model, such as an input that the data do not excite. */
  List<String> warnings();

  /**
   * Returns {@code count} plants drawn from the fit's uncertainty, in this model's coordinates, or
   * none if the method has no measure of it. The same seed gives the same plants.
   *
   * @since 1.1.0
   */
  default List<Plant> draws(int count, long seed) {
    return List.of();
  }
}
