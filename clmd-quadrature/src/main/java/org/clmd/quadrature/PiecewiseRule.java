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

  /** Integrates over step k the polynomial through the given samples, which are in order. */
  static Stencil interpolate(double[] times, int k, int[] samples) {
    int count = samples.length;
    double step = times[k + 1] - times[k];
    double[] nodes = new double[count];
    double[] w = new double[count];
    for (int i = 0; i < count; i++) {
      nodes[i] = (times[samples[i]] - times[k]) / step;
      w[i] = step / (i + 1);
    }
    // Björck and Pereyra's O(count²) solution of Σ w[j] nodes[j]^i = step / (i + 1).
    for (int j = 0; j < count - 1; j++) {
      for (int i = count - 1; i > j; i--) {
        w[i] -= nodes[j] * w[i - 1];
      }
    }
    for (int j = count - 2; j >= 0; j--) {
      for (int i = j + 1; i < count; i++) {
        w[i] /= nodes[i] - nodes[i - j - 1];
      }
      for (int i = j; i < count - 1; i++) {
        w[i] -= w[i + 1];
      }
    }
    double[] weights = new double[samples[count - 1] - samples[0] + 1];
    for (int i = 0; i < count; i++) {
      weights[samples[i] - samples[0]] = w[i];
    }
    return new Stencil(samples[0], weights);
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
