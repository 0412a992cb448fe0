package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;

/** An estimate run along a span under recorded {@link Gains}. */
final class Replay {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  /** The whitened innovation at the sample last reached. */
  final double[] innovation;

  private final Structure structure;
  private final Gains gains;
  private final Flow flow;
  private final Drive drive;
  private final Evaluator outputs;
  private final double[] x;
  private final double[] predicted;

  /** Takes the dead times, in windows, in place of the estimate's own. */
  Replay(Estimate estimate, double[] delays, Gains gains) {
    structure = estimate.structure();
    this.gains = gains;
    flow = new Flow(estimate, delays, gains.span);
    // What a held input feeds through jumps with its dead time, and has no slope to follow.
    drive = flow.drive.varies() ? flow.drive : new Drive(estimate, estimate.delays(), gains.span);
    outputs = Evaluator.ofOutputs(estimate);
    x = new double[structure.order()];
    predicted = new double[structure.outputs()];
    innovation = new double[predicted.length];
  }

  /**
   * Returns Jᵀ r, if the gains kept J, and lastly rᵀ r, which is infinite if the run diverged. The
   * errors r leave one fold out.
   */
  static double[] errors(Estimate estimate, Gains gains, int leftOut) {
    Replay replay = new Replay(estimate, estimate.delays(), gains);
    int p = replay.innovation.length;
    int width = estimate.parameters().length;
    double[] sums = new double[width + 1];
    for (int index = 0; index < gains.reached; index++) {
      if (!replay.advance(index)) {
        sums[width] = Double.POSITIVE_INFINITY;
        break;
      }
      boolean counts = leftOut < 0 || gains.span.fold(gains.span.from() + index) != leftOut;
      for (int o = 0; counts && o < p; o++) {
        double error = gains.weights[index * p + o] * replay.innovation[o];
        sums[width] += error * error;
        if (gains.rows.length > 0) {
          LOOPS.axpy(error, gains.rows, (index * p + o) * width, sums, 0, width);
        }
      }
    }
    return sums;
  }

  /** Moves on to the next sample, given by its place in the span. */
  boolean advance(int index) {
    int k = gains.span.from() + index;
    if (gains.starts.get(index)) {
      gains.span.guess(structure, k, x);
    } else if (!flow.repeat(k - 1, x, gains.substeps[index])) {
      return false;
    }
    drive.atSample(k);
    outputs.evaluate(x, drive, predicted);
    int p = predicted.length;
    Arrays.fill(innovation, 0);
    for (int o = 0; o < p; o++) {
      double error = gains.span.standardised(structure.frame(), k, o) - predicted[o];
      int row = index * p + o;
      for (int later = o; later < p; later++) {
        innovation[later] += gains.whitening[row * p + later] * error;
      }
      for (int i = 0; i < x.length; i++) {
        x[i] += gains.gain[row * x.length + i] * innovation[o];
      }
    }
    return true;
  }
}
