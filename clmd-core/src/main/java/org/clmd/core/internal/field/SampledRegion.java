package org.clmd.core.internal.field;

import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.model.Coverage;

/** The states in the data's box that are as near a kept sample as the samples are to each other. */
class SampledRegion implements Coverage {
  private static final double MARGIN = 0.05;
  private static final int LANDMARKS = 64;

  /** In half ranges; it closes the cracks between densely sampled paths. */
  private static final double MIN_RADIUS = 0.2;

  private record Cloud(Matrix points, double radius) {}

  private final Signals signals;
  private final double[] lower;
  private final double[] upper;
  private final double[] scales;
  private final double[] inputScales;
  private final Matrix samples;
  private final Matrix inputSamples;
  private final Scaling scaling;
  private final Lazy<Cloud> cloud;

  SampledRegion(Signals signals, Sketch sketch) {
    int n = signals.stateCount();
    this.signals = signals;
    lower = Dense.tabulate(n, sketch::lower);
    upper = Dense.tabulate(n, sketch::upper);
    scales = Dense.tabulate(n, sketch::scale);
    inputScales = Dense.tabulate(signals.inputCount(), j -> sketch.scale(n + j));
    samples = Dense.columns(sketch.rows(), 0, n);
    inputSamples = Dense.columns(sketch.rows(), n, n + signals.inputCount());
    scaling =
        new Scaling(
            Dense.tabulate(n, i -> (lower[i] + upper[i]) / 2),
            Dense.tabulate(n, i -> 1 / scales[i]));
    cloud =
        new Lazy<>(
            () -> {
              Matrix points = scaling.apply(samples);
              return new Cloud(
                  points, Math.max(MIN_RADIUS, FarthestPoints.of(points, LANDMARKS).radius()));
            });
  }

  @Override
  public boolean contains(double[] x) {
    Checks.state(signals, x);
    for (int i = 0; i < x.length; i++) {
      double margin = MARGIN * (upper[i] - lower[i]) + 1e-9 * Math.abs(upper[i]);
      if (x[i] < lower[i] - margin || x[i] > upper[i] + margin) {
        return false;
      }
    }
    double[] z = scaling.apply(x);
    Cloud near = cloud.get();
    for (int p = 0; p < near.points.rows(); p++) {
      double squares = 0;
      for (int i = 0; i < z.length; i++) {
        double difference = z[i] - near.points.get(p, i);
        squares += difference * difference;
      }
      if (squares <= near.radius * near.radius) {
        return true;
      }
    }
    return false;
  }

  @Override
  public double[] lower() {
    return lower.clone();
  }

  @Override
  public double[] upper() {
    return upper.clone();
  }

  @Override
  public double[] scales() {
    return scales.clone();
  }

  @Override
  public double[] inputScales() {
    return inputScales.clone();
  }

  @Override
  public double[][] samples() {
    return samples.toArray();
  }

  @Override
  public double[][] inputSamples() {
    return inputSamples.toArray();
  }
}
