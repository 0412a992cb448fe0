package org.clmd.core.internal.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/**
 * A tapered local polynomial fit, which gives a signal's value and slope at each sample.
 *
 * @param reach the samples used on each side
 * @param degree the degree away from the ends; with twice the reach, it interpolates
 */
public record Smoother(int reach, int degree) {
  private static final int MAX_REACH = 1024;
  private static final int MAX_PROBES = 1500;

  /** How much noisier a slope may be at an end than in the middle, before the degree is lowered. */
  private static final double MAX_END_GAIN = 12;

  /** A local fit as weights on the samples from {@code first}. */
  private static final class Weights {
    int first;
    double[] value = {};
    double[] slope = {};
  }

  /** Returns the smoother with the least estimated error on state i, by Mallows's C_p. */
  public static Smoother choose(Trajectory run, int i) {
    double noise = Noise.of(run, i);
    List<Smoother> candidates =
        new ArrayList<>(
            List.of(
                new Smoother(6, 12), new Smoother(6, 9), new Smoother(6, 7), new Smoother(6, 5)));
    for (int reach = 8; reach <= Math.min(MAX_REACH, run.size() / 4); reach = reach * 7 / 5) {
      candidates.add(new Smoother(reach, 5));
    }
    Smoother best = candidates.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (Smoother candidate : candidates) {
      double risk = candidate.risk(run, i, noise);
      if (risk < least) {
        best = candidate;
        least = risk;
      } else if (risk > 2 * least) {
        break;
      }
    }
    return best;
  }

  private double risk(Trajectory run, int i, double noise) {
    int margin = Math.min(6, (run.size() - 1) / 2);
    int stride = run.size() / MAX_PROBES + 1;
    double sum = 0;
    for (int k = margin; k < run.size() - margin; k += stride) {
      Weights weights = weights(run, k);
      double residual = apply(weights.value, run, i, weights.first, k);
      sum += residual * residual + 2 * noise * noise * weights.value[k - weights.first];
    }
    return sum;
  }

  /** Returns the smoothed state i in row 0 and its slope in row 1, for every sample. */
  public Matrix apply(Trajectory run, int i) {
    Matrix result = Matrix.zeros(2, run.size());
    boolean even = isEven(run);
    Weights weights = new Weights();
    for (int k = 0; k < run.size(); k++) {
      if (even && k > reach && k < run.size() - reach) {
        weights.first++;
      } else {
        weights = weights(run, k);
      }
      result.set(0, k, run.state(k, i) + apply(weights.value, run, i, weights.first, k));
      result.set(1, k, apply(weights.slope, run, i, weights.first, k));
    }
    return result;
  }

  private static boolean isEven(Trajectory run) {
    double step = (run.time(run.size() - 1) - run.time(0)) / (run.size() - 1);
    return IntStream.range(1, run.size())
        .allMatch(k -> Math.abs(run.time(k) - run.time(k - 1) - step) < 1e-7 * step);
  }

  /** Works on changes from sample k, so that a large offset costs no digits. */
  private static double apply(double[] weights, Trajectory run, int i, int first, int k) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * (run.state(first + j, i) - run.state(k, i));
    }
    return sum;
  }

  private Weights weights(Trajectory run, int k) {
    int count = Math.min(2 * reach + 1, run.size());
    int first = Math.max(0, Math.min(k - reach, run.size() - count));
    double span = run.time(first + count - 1) - run.time(first);
    double width = Math.max(k - first, first + count - 1 - k) + 1;
    double[] taper =
        Dense.tabulate(count, j -> 1 - (first + j - k) * (first + j - k) / (width * width));
    int top = Math.min(degree, count - 1);
    Polynomials basis =
        new Polynomials(
            Dense.tabulate(count, j -> (run.time(first + j) - run.time(k)) / span), taper, top);
    // The squared norm of the slope weights that a centred fit to even samples has, roughly.
    double usual = Math.pow(top, 3) / (3.0 * count) / (span * span);
    Weights weights = new Weights();
    weights.first = first;
    weights.value = new double[count];
    weights.slope = new double[count];
    for (int d = 0; d <= top; d++) {
      double[] slope = weights.slope.clone();
      for (int j = 0; j < count; j++) {
        slope[j] += taper[j] * basis.value(d, j) * basis.slopeAtZero(d) / span;
      }
      if (d > 2 && !(Dense.dot(slope, slope) <= MAX_END_GAIN * MAX_END_GAIN * usual)) {
        break;
      }
      weights.slope = slope;
      for (int j = 0; j < count; j++) {
        weights.value[j] += taper[j] * basis.value(d, j) * basis.atZero(d);
      }
    }
    return weights;
  }
}
