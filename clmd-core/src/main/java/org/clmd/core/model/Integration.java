package org.clmd.core.model;

import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;

/**
 * Settings of the adaptive integrator. Each setter throws {@link InvalidInputException} out of
 * range.
 */
public final class Integration {
  final double tolerance;
  final double bound;
  final double maxStep;
  private final long evaluations;

  private Integration(double tolerance, long evaluations, double bound, double maxStep) {
    this.maxStep = maxStep;
    this.tolerance = tolerance;
    this.evaluations = evaluations;
    this.bound = bound;
  }

  /**
   * Returns a tolerance of 1e-9, a bound of 1e6, and 500,000 evaluations plus 200 for each time and
   * breakpoint. A known plant with no range passes that bound unless it grows exponentially.
   */
  public static Integration defaults() {
    return new Integration(1e-9, 0, 0, 0);
  }

  /**
   * Returns a copy that allows this error in each step, relative to the state's size; 1e-14 to 0.1.
   */
  public Integration tolerance(double value) {
    if (!(value >= 1e-14 && value <= 0.1)) {
      throw new InvalidInputException("the tolerance must be from 1e-14 to 0.1, not " + value);
    }
    return new Integration(value, evaluations, bound, maxStep);
  }

  /** Returns a copy that stops after this many evaluations of the field. */
  public Integration maxEvaluations(long count) {
    Checks.positive("maxEvaluations", (double) count);
    return new Integration(tolerance, count, bound, maxStep);
  }

  /**
   * Returns a copy that calls a run diverged once a state has moved this many times its typical
   * size.
   */
  public Integration bound(double factor) {
    return new Integration(tolerance, evaluations, Checks.positive("bound", factor), maxStep);
  }

  /**
   * Returns a copy that takes no longer step under a law with no breakpoints. A step may pass over
   * a shorter pulse, so for a law of time the default is at most a thousandth of the run.
   */
  public Integration maxStep(double duration) {
    return new Integration(tolerance, evaluations, bound, Checks.positive("maxStep", duration));
  }

  long budget(long stops) {
    return evaluations > 0 ? evaluations : 500_000 + 200L * stops;
  }
}
