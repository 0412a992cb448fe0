package org.clmd.api;

import java.util.List;
import java.util.Optional;

/** A rule that integrates sampled values: ∫ h dt ≈ Σ w[k] h(t[k]). */
@FunctionalInterface
public interface Quadrature {
  /**
   * The weights of a run of consecutive samples. It shares its array, which must not be changed.
   */
  final class Stencil {
    private final int first;
    private final double[] weights;

    /** Gives sample {@code first + i} the weight {@code weights[i]}. */
    public Stencil(int first, double... weights) {
      this.first = first;
      this.weights = weights;
    }

    /** Returns the index of the first sample. */
    public int first() {
      return first;
    }

    /** Returns the weights. */
    public double[] weights() {
      return weights;
    }
  }

  /** Returns N weights for the integral from the first to the last of N ≥ 2 increasing times. */
  double[] weights(double[] times);

  /**
   * Splits {@link #weights} into N − 1 stencils, of which stencil k integrates from time k to time
   * k + 1. Held inputs and the automatic estimator need single steps.
   *
   * <p>The default integrates each step along the polynomial through the eight nearest samples, and
   * spreads over all steps whatever the weights differ by. So it keeps the rule's order, up to 8,
   * at a cost of O(N²).
   */
  default List<Stencil> steps(double[] times) {
    return SplitWeights.of(times, weights(times));
  }

  /** Returns what a {@link QuadratureProvider} rebuilds this rule from. */
  default Optional<Spec> spec() {
    return Optional.empty();
  }
}
