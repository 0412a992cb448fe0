package org.clmd.api;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.Quadrature.Stencil;
import org.clmd.api.internal.door.Stencils;

/** Steps that sum to given weights. Each spans all the samples, and so is built when asked for. */
final class SplitWeights extends AbstractList<Stencil> {
  /** As many as the automatic estimator's own rule takes. */
  private static final int POINTS = 8;

  private final double[] times;
  private final Stencil[] local;

  /** The weights less the local stencils. It gives zero on whatever both integrate exactly. */
  private final double[] excess;

  private SplitWeights(double[] times, double[] weights, int points) {
    this.times = times.clone();
    local = new Stencil[times.length - 1];
    Arrays.setAll(local, k -> Stencils.centred(times, k, points));
    excess = weights.clone();
    for (Stencil stencil : local) {
      add(-1, stencil, excess);
    }
  }

  static List<Stencil> of(double[] times, double[] weights) {
    if (weights.length != times.length) {
      throw new InvalidInputException(
          "the quadrature rule gave "
              + weights.length
              + " weights for "
              + times.length
              + " times; it must give one for each time");
    }
    // The trapezoid rule keeps its own steps, which reach across no kink.
    SplitWeights linear = new SplitWeights(times, weights, 2);
    double rounding = 16 * Math.ulp(times[times.length - 1] - times[0]);
    return Arrays.stream(linear.excess).allMatch(e -> Math.abs(e) <= rounding)
        ? List.of(linear.local)
        : new SplitWeights(times, weights, POINTS);
  }

  private static void add(double sign, Stencil stencil, double[] weights) {
    for (int i = 0; i < stencil.weights().length; i++) {
      weights[stencil.first() + i] += sign * stencil.weights()[i];
    }
  }

  @Override
  public Stencil get(int k) {
    double share = (times[k + 1] - times[k]) / (times[size()] - times[0]);
    double[] weights = new double[excess.length];
    Arrays.setAll(weights, i -> share * excess[i]);
    add(1, local[k], weights);
    return new Stencil(0, weights);
  }

  @Override
  public int size() {
    return local.length;
  }
}
