package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.field.InputCurve;
import org.clmd.core.internal.signal.Interpolant;

/** The recorded inputs as they act: late, standardised, and through their curves. */
final class Drive {
  /** A time within this share of a step of a sample is at it, whatever the rounding. */
  private static final double SLACK = 1e-7;

  /** The channels: 1, each input, and the log's clock. */
  final double[] channels;

  private final Structure structure;
  private final Frame frame;
  private final Span span;
  private final Trajectory run;
  private final boolean hold;
  private final double[] delays;
  private final InputCurve[] curves;
  private final Interpolant[] interpolants;

  /** For each input: the sample that begins its step, and the one that its interpolant is for. */
  private final int[] cursors;

  private final int[] fitted;

  /** For each input: its standardised value before the curve, and the curve's piece there. */
  private final double[] arguments;

  private final int[] pieces;

  /** Takes the dead times in windows. */
  Drive(Estimate estimate, double[] delays, Span span) {
    structure = estimate.structure();
    frame = structure.frame();
    this.span = span;
    run = span.run();
    hold = frame.signals().hold();
    int m = delays.length;
    this.delays = Dense.tabulate(m, j -> delays[j] * frame.window());
    curves = new InputCurve[m];
    Arrays.setAll(curves, j -> structure.curve(j, estimate.parameters()));
    interpolants = new Interpolant[m];
    Arrays.setAll(interpolants, j -> new Interpolant());
    cursors = new int[m];
    Arrays.fill(cursors, span.from());
    fitted = new int[m];
    Arrays.fill(fitted, -1);
    arguments = new double[m];
    pieces = new int[m];
    channels = new double[m + 2];
    channels[0] = 1;
  }

  /**
   * Returns when, after sample k, the first held input jumps that does so later than {@code
   * elapsed}.
   */
  double nextJump(int k, double elapsed) {
    double step = run.time(k + 1) - run.time(k);
    double next = step;
    for (int j = 0; hold && j < delays.length; j++) {
      if (delays[j] > 0) {
        seek(j, k, elapsed + SLACK * step);
        next = Math.min(next, arrival(j, cursors[j] + 1, k));
      }
    }
    return next > (1 - SLACK) * step ? step : next;
  }

  /** Returns whether the channels change between jumps. */
  boolean varies() {
    return !hold;
  }

  /** Sets the channels at sample k. */
  void atSample(int k) {
    int neighbour = k > 0 ? k - 1 : 1;
    at(k, 0, SLACK * Math.abs(run.time(k) - run.time(neighbour)));
  }

  /**
   * Sets the channels at a time after sample k.
   *
   * @param within a time in the same piece of every held input
   */
  void at(int k, double elapsed, double within) {
    for (int j = 0; j < delays.length; j++) {
      seek(j, k, hold ? within : elapsed);
      int step = cursors[j];
      double u = run.input(step, j);
      double since = elapsed - arrival(j, step, k);
      if (!hold && since > 0 && step < run.size() - 1) {
        if (fitted[j] != step) {
          interpolants[j].fit(run, j, step);
          fitted[j] = step;
        }
        u = interpolants[j].value(since);
      }
      arguments[j] = frame.inputs().apply(j, u);
      pieces[j] = curves[j].piece(arguments[j]);
      channels[j + 1] = curves[j].value(pieces[j], arguments[j]);
    }
    channels[delays.length + 1] = span.clock().applyAsDouble(k);
  }

  /** Returns the derivative of input j's channel in the weight of one of its curve's shapes. */
  double shape(int j, int index) {
    return structure.curves().get(j).shapes().get(index).value(pieces[j], arguments[j]);
  }

  /** Returns how long after sample k input j's value at another sample arrives. */
  private double arrival(int j, int sample, int k) {
    return run.time(sample) - run.time(k) + delays[j];
  }

  private void seek(int j, int k, double elapsed) {
    while (cursors[j] > 0 && arrival(j, cursors[j], k) > elapsed) {
      cursors[j]--;
    }
    while (cursors[j] < run.size() - 1 && arrival(j, cursors[j] + 1, k) <= elapsed) {
      cursors[j]++;
    }
  }
}
