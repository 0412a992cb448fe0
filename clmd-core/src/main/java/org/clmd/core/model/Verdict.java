package org.clmd.core.model;

import java.util.List;
import java.util.Map;

/**
 * How well a model ran freely on stretches of its log that it was not fitted to, and what holds it
 * back.
 *
 * @since 1.1.0
 */
public interface Verdict {
  /** How far to trust the model. */
  enum Grade {
    /** It follows every output closely, and no finding undermines that. */
    GOOD,
    /** It has the main behaviour, but misses some, or the data leave some in doubt. */
    FAIR,
    /** Do not design on it. */
    POOR
  }

  /** A fault of the log or of the model. */
  interface Finding {
    /** Returns a name for its cause, such as {@code delay}, that programs may rely on. */
    String code();

    /** Returns the cause and the remedy, for people to read. */
    String message();

    /** Returns the arguments that mend it when added to {@code clmd fit}; there may be none. */
    List<String> options();
  }

  /** Returns the grade. */
  Grade grade();

  /**
   * Returns 100 · (1 − RMSE / standard deviation) of those free runs, by name, for each output that
   * varies.
   */
  Map<String, Double> fitPercent();

  /** Returns the same for the best linear model. */
  Map<String, Double> linearFitPercent();

  /** Returns the findings, most important first. */
  List<Finding> findings();
}
