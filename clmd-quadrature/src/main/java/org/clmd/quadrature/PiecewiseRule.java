package org.clmd.quadrature;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Quadrature;
import org.clmd.api.Spec;

/** A rule that integrates each step along a polynomial through some of the samples around it. */
abstract class PiecewiseRule implements Quadrature {
  private final Spec spec;

  PiecewiseRule(Spec spec) {
    this.spec = spec;
  }

  /** Returns the weights for the integral from time k to time k + 1. */
  abstract Stencil step(double[] times, int k);

  @Override
  public final List<Stencil> steps(double[] times) {
    if (times.length < 2) {
      throw new InvalidInputException("a quadrature rule needs at least two times");
    }
    for (int k = 1; k < times.length; k++) {
      if (!(times[k] > times[k - 1] && Double.isFinite(times[k] - times[k - 1]))) {
        throw new InvalidInputException(
            "time "
                + k
                + " is "
                + times[k]
                + " after "
                + times[k - 1]
                + "; times must be finite and increase");
      }
    }
    return IntStream.range(0, times.length - 1).mapToObj(k -> step(times, k)).toList();
  }

  @Override
  public final double[] weights(double[] times) {
    double[] sum = new double[times.length];
    for (Stencil step : steps(times)) {
      for (int i = 0; i < step.weights().length; i++) {
        sum[step.first() + i] += step.weights()[i];
      }
    }
    return sum;
  }

  @Override
  public final Optional<Spec> spec() {
    return Optional.of(spec);
  }

  @Override
  public final String toString() {
    return spec.toString();
  }
}
