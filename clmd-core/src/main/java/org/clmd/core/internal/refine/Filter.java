package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Strided;

/**
 * The extended Kalman filter along one span. With little process noise it is a free run whose
 * initial state is fitted on the way; with more, it keeps an unstable or disturbed plant near its
 * record. Matrices are {@link Tiles}, and S = L Lᵀ is the innovation's covariance.
 */
final class Filter {
  /** The variance of a first guess: of a standardised state, and of an estimated velocity. */
  private static final double UNKNOWN = 1;

  private static final double ESTIMATED = 1e-2;

  /**
   * The most samples that a nonlinear filter gets to find hidden states, and their share of a span.
   */
  private static final int MAX_WARM_UP = 100;

  private static final int WARM_UP_SHARE = 16;

  /**
   * Until then its slopes are taken at wrong states, so readings count as this noisy, less by the
   * exponential of that over the warm-up. A filter that believed them would never recover.
   */
  private static final double FIRST_CAUTION = 0.03;

  private static final double CAUTION_FADES = 16;

  /** The samples after a start whose innovations say nothing of the model. */
  final int warmUp;

  final Flow flow;
  final Tangent tangent;
  final Evaluator outputs;
  final Slopes slopes;
  final Tiles tiles;
  final double[] x;

  /** L⁻¹ (y − ŷ). */
  final double[] innovation;

  /** L⁻ᵀ, p × p, with zeros for an output that has no reading. */
  final double[] whitening;

  /** (L⁻¹ C)ᵀ, n × p. */
  final double[] observation;

  /** The transposed gain from the whitened innovation to the state, p × n. */
  final double[] gain;

  /** log det S. */
  double logDeterminant;

  private final Structure structure;
  private final Frame frame;
  private final NoiseLevels noise;
  private final Span span;
  private final int n;
  private final int p;
  private final int stride;
  private final double[] covariance;
  private final double[] work;
  private final double[] spread;
  private final double[] errors;
  private int started;

  /** What is added to each sensor's variance at this sample. */
  private double caution;

  Filter(Estimate estimate, Span span) {
    structure = estimate.structure();
    frame = structure.frame();
    noise = estimate.noise();
    this.span = span;
    n = structure.order();
    p = structure.outputs();
    warmUp =
        structure.hidden() && !structure.isLinear()
            ? Math.min(MAX_WARM_UP, span.size() / WARM_UP_SHARE)
            : 0;
    tiles = Tiles.of(structure);
    stride = tiles.stride();
    flow = new Flow(estimate, estimate.delays(), span);
    tangent = new Tangent(structure, flow);
    outputs = Evaluator.ofOutputs(estimate);
    slopes = outputs.newSlopes();
    x = new double[n];
    innovation = new double[p];
    errors = new double[p];
    whitening = tiles.zeros(p);
    observation = tiles.zeros(n);
    gain = tiles.zeros(p);
    covariance = tiles.zeros(n);
    work = tiles.zeros(Math.max(n, p));
    spread = new double[p * p];
  }

  /** Forgets all before sample k. */
  void start(int k) {
    span.guess(structure, k, x);
    started = k;
    Arrays.fill(covariance, 0);
    for (int i = 0; i < n; i++) {
      covariance[i * stride + i] = structure.hidden() || i < p ? UNKNOWN : ESTIMATED;
    }
  }

  /** Moves on to sample k, and returns whether the model could be followed there. */
  boolean predict(int k) {
    if (!flow.step(k - 1, x, true)) {
      return false;
    }
    tangent.update();
    tiles.setProduct(n, n, tiles.view(covariance), tangent.transition, work);
    tiles.setProduct(n, n, tiles.view(tangent.transition).transpose(), work, covariance);
    double trace = 0;
    for (int i = 0; i < n; i++) {
      covariance[i * stride + i] += noise.process()[i] * step(k);
      trace += covariance[i * stride + i];
    }
    return trace < 1 / NoiseLevels.LEAST;
  }

  /** Returns the step up to sample k, in windows. */
  double step(int k) {
    return (span.run().time(k) - span.run().time(k - 1)) / frame.window();
  }

  /** Takes in the readings of sample k. */
  void correct(int k) {
    flow.drive.atSample(k);
    outputs.evaluate(x, flow.drive, errors);
    outputs.differentiate(flow.drive, slopes, 0);
    Strided c = Strided.rows(slopes.byState, 0, n);
    tiles.setProduct(p, n, c, covariance, work);
    caution =
        k - started < warmUp
            ? FIRST_CAUTION * Math.exp(-CAUTION_FADES * (k - started) / warmUp)
            : 0;
    whiten(k);
    tiles.setProduct(p, p, tiles.view(whitening).transpose(), work, gain);
    tiles.setProduct(n, p, c.transpose(), whitening, observation);
    Arrays.fill(innovation, 0);
    for (int o = 0; o < p; o++) {
      double error = span.standardised(frame, k, o) - errors[o];
      for (int later = o; later < p; later++) {
        innovation[later] += whitening[o * stride + later] * error;
      }
      for (int i = 0; i < n; i++) {
        x[i] += gain[o * stride + i] * innovation[o];
      }
    }
    tiles.setProduct(n, p, tiles.view(gain).transpose(), gain, work);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double entry =
            (covariance[i * stride + j] + covariance[j * stride + i]) / 2 - work[i * stride + j];
        covariance[i * stride + j] = i == j ? Math.max(0, entry) : entry;
        covariance[j * stride + i] = covariance[i * stride + j];
      }
    }
  }

  /** Factors S = C P Cᵀ + R, given C P in the work tile, and inverts the factor. */
  private void whiten(int k) {
    Arrays.fill(whitening, 0);
    Arrays.fill(spread, 0);
    double determinant = 1;
    logDeterminant = 0;
    for (int o = 0; o < p; o++) {
      if (span.reads(frame, k, o)) {
        double variance = Math.max(noise.sensors()[o], factorRow(o));
        double inverse = 1 / Math.sqrt(variance);
        whitening[o * stride + o] = inverse;
        for (int j = 0; j < o; j++) {
          double sum = 0;
          for (int l = j; l < o; l++) {
            sum += spread[o * p + l] * whitening[j * stride + l];
          }
          whitening[j * stride + o] = -sum * inverse;
        }
        determinant *= variance;
        if (determinant < 1e-200) {
          logDeterminant += Math.log(determinant);
          determinant = 1;
        }
      }
    }
    logDeterminant += Math.log(determinant);
  }

  /** Fills row o of L up to its diagonal, and returns the square of that. */
  private double factorRow(int o) {
    double left = 0;
    for (int j = 0; j <= o; j++) {
      left = j == o ? noise.sensors()[o] + caution : 0;
      for (int i = 0; i < n; i++) {
        left += work[o * stride + i] * slopes.byState[j * n + i];
      }
      for (int l = 0; l < j; l++) {
        left -= spread[o * p + l] * spread[j * p + l];
      }
      spread[o * p + j] = j < o ? left * whitening[j * stride + j] : 0;
    }
    return left;
  }
}
