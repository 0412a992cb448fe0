package org.clmd.core.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A plant learned from trajectories. It knows no feedback law. */
public interface Model extends Plant {
  /** Returns {@code auto}, {@code scldmd} or {@code cldmd}. */
  String method();

  /** Returns the data's size and the settings used, as labelled lines for people to read. */
  Map<String, String> summary();

  /** Returns reasons to distrust this model, such as an input that the data do not excite. */
  List<String> warnings();

  /**
   * Returns how the model did on data that it was not fitted to. The paper's methods give none, nor
   * does a model from release 1.0.0 or a log too short to leave any of it out.
   *
   * @since 1.1.0
   */
  default Optional<Verdict> verdict() {
    return Optional.empty();
  }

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
