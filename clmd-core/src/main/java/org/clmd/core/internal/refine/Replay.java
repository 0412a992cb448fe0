package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;

/** An estimate run along a span under recorded {@link Gains}. */
final class Replay {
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

  /** Adds each fold's sum of squares, and returns whether the run stayed finite. */
  static boolean addCosts(Estimate estimate, Gains gains, double[] costs) {
    Replay replay = new Replay(estimate, estimate.delays(), gains);
    int p = replay.innovation.length;
    for (int index = 0; index < gains.reached; index++) {
      if (!replay.advance(index)) {
        return false;
      }
      int fold = gains.span.fold(gains.span.from() + index);
      for (int o = 0; o < p; o++) {
        double error = gains.weights[index * p + o] * replay.innovation[o];
        costs[fold] += error * error;
      }
    }
    return true;
  }

  /** Moves on to the next sample, given by its place in the span. */
  boolean advance(int index) {
    int k = gains.span.from() + index;
    if (gains.starts.get(index)) {
      gains.span.guess(structure, k, x);
    } else if (!flow.step(k - 1, x, false)) {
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
