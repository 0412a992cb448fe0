package org.clmd.api;

import java.util.ArrayList;
import java.util.Arrays;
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
   * <p>The default takes differences of the rule over growing ranges, at a cost of O(N²) and with
   * low order in the first steps. A rule that can do better should.
   */
  default List<Stencil> steps(double[] times) {
    List<Stencil> steps = new ArrayList<>();
    double[] before = {};
    for (int count = 2; count <= times.length; count++) {
      double[] upTo = weights(Arrays.copyOf(times, count));
      if (upTo.length != count) {
        throw new InvalidInputException(
            "the quadrature rule gave "
                + upTo.length
                + " weights for "
                + count
                + " times; it must give one for each time");
      }
      double[] step = upTo.clone();
      for (int k = 0; k < before.length; k++) {
        step[k] -= before[k];
      }
      int first = 0;
      while (first < count - 1 && step[first] == 0) {
        first++;
      }
      steps.add(new Stencil(first, Arrays.copyOfRange(step, first, count)));
      before = upTo;
    }
    return steps;
  }

  /** Returns what a {@link QuadratureProvider} rebuilds this rule from. */
  default Optional<Spec> spec() {
    return Optional.empty();
  }
}
