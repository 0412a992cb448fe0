package org.clmd.core.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/**
 * The likelihood's gradient in the noise levels, by the disturbance smoother (Koopman and Shephard,
 * Biometrika 79, 1992). For each level it is a sum that was seen less one that was expected, and
 * their ratio is a fast fixed-point update.
 */
final class NoiseScore {
  /** One update moves a level by at most this factor. */
  private static final double MAX_RATIO = 30;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Sample(
      double step,
      double[] transition,
      double[] innovation,
      double[] whitening,
      double[] observation,
      double[] gain) {}

  private final Tiles tiles;
  private final int n;
  private final int p;
  private final List<Sample> samples = new ArrayList<>();

  /** For the n states and then the p outputs. */
  private final double[] seen;

  private final double[] expected;

  NoiseScore(Structure structure) {
    tiles = Tiles.of(structure);
    n = structure.order();
    p = structure.outputs();
    seen = new double[n + p];
    expected = new double[n + p];
  }

  /** Keeps a filter's last correction, with its innovation as the robust loss clips it. */
  void add(Filter filter, double step) {
    samples.add(
        new Sample(
            step,
            filter.tangent.transition,
            Dense.tabulate(p, o -> filter.innovation[o] * Pass.robustWeight(filter.innovation[o])),
            filter.whitening.clone(),
            filter.observation.clone(),
            filter.gain.clone()));
  }

  /** Sweeps back over the samples since the filter last began. */
  void smooth() {
    int stride = tiles.stride();
    double[] r = new double[n];
    double[] information = tiles.zeros(n);
    double[] loop = tiles.zeros(n);
    double[] work = tiles.zeros(Math.max(n, p));
    for (int k = samples.size() - 1; k >= 0; k--) {
      Sample sample = samples.get(k);
      tiles.setProduct(p, n, tiles.view(sample.gain), information, work);
      scoreSensors(sample, r, work);
      // N becomes Cᵀ C + (I − K C)ᵀ N (I − K C), with C and K whitened.
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          double sum = i == j ? 1 : 0;
          for (int o = 0; o < p; o++) {
            sum -= sample.gain[o * stride + i] * sample.observation[j * stride + o];
          }
          loop[i * stride + j] = sum;
        }
      }
      tiles.setProduct(n, n, tiles.view(information), loop, work);
      tiles.setProduct(n, n, tiles.view(loop).transpose(), work, information);
      addObserved(sample, information);
      for (int i = 0; i < n; i++) {
        seen[i] += sample.step * r[i] * r[i];
        expected[i] += sample.step * information[i * stride + i];
      }
      r = carryBack(sample.transition, r, information, loop, work);
    }
    samples.clear();
  }

  /** Scores the readings, given Kᵀ N, and adds what they say to r. */
  private void scoreSensors(Sample sample, double[] r, double[] informedGain) {
    int stride = tiles.stride();
    double[] smoothed = sample.innovation;
    double[] variance = new double[p * p];
    for (int o = 0; o < p; o++) {
      variance[o * p + o] = 1;
      for (int i = 0; i < n; i++) {
        smoothed[o] -= sample.gain[o * stride + i] * r[i];
        for (int l = 0; l < p; l++) {
          variance[o * p + l] += informedGain[o * stride + i] * sample.gain[l * stride + i];
        }
      }
    }
    for (int o = 0; o < p; o++) {
      double error = 0;
      for (int a = o; a < p; a++) {
        error += sample.whitening[o * stride + a] * smoothed[a];
        for (int b = o; b < p; b++) {
          expected[n + o] +=
              sample.whitening[o * stride + a]
                  * variance[a * p + b]
                  * sample.whitening[o * stride + b];
        }
      }
      seen[n + o] += error * error;
      for (int i = 0; i < n; i++) {
        r[i] += sample.observation[i * stride + o] * smoothed[o];
      }
    }
  }

  private void addObserved(Sample sample, double[] information) {
    int stride = tiles.stride();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int o = 0; o < p; o++) {
          information[i * stride + j] +=
              sample.observation[i * stride + o] * sample.observation[j * stride + o];
        }
      }
    }
  }

  /** Returns Φᵀ r, and replaces N with Φᵀ N Φ. */
  private double[] carryBack(
      double[] transition, double[] r, double[] information, double[] forward, double[] work) {
    int stride = tiles.stride();
    double[] earlier = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        earlier[i] += transition[i * stride + j] * r[j];
        forward[j * stride + i] = transition[i * stride + j];
      }
    }
    tiles.setProduct(n, n, tiles.view(information), forward, work);
    tiles.setProduct(n, n, tiles.view(transition), work, information);
    return earlier;
  }

  void merge(NoiseScore other) {
    Arrays.setAll(seen, i -> seen[i] + other.seen[i]);
    Arrays.setAll(expected, i -> expected[i] + other.expected[i]);
  }

  /** Returns levels of higher likelihood. */
  NoiseLevels improve(NoiseLevels levels) {
    return new NoiseLevels(
        Dense.tabulate(n, i -> levels.process()[i] * ratio(i)),
        Dense.tabulate(p, o -> levels.sensors()[o] * ratio(n + o)));
  }

  private double ratio(int i) {
    double ratio = seen[i] / expected[i];
    return expected[i] > 0 && Double.isFinite(ratio)
        ? Math.max(1 / MAX_RATIO, Math.min(MAX_RATIO, ratio))
        : 1;
  }
}
