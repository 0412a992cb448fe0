package org.clmd.core.internal.refine;

import java.util.Arrays;
import java.util.List;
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

  /** For each input: its curve's shapes, and the value that they were last found for. */
  private final double[][] shapes;

  private final double[] shaped;
  private int clocked = -1;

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
    shapes = new double[m][];
    Arrays.setAll(shapes, j -> new double[structure.curves().get(j).width()]);
    shaped = Dense.tabulate(m, j -> Double.NaN);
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
        next = Math.min(next, arrival(j, seek(j, k, elapsed + SLACK * step) + 1, k));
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
      int step = delays[j] == 0 ? k : seek(j, k, hold ? within : elapsed);
      double u = run.input(step, j);
      double since = delays[j] == 0 ? elapsed : elapsed - arrival(j, step, k);
      if (!hold && since > 0 && step < run.size() - 1) {
        if (fitted[j] != step) {
          interpolants[j].fit(run, j, step);
          fitted[j] = step;
        }
        u = interpolants[j].value(since);
      }
      arguments[j] = frame.inputs().apply(j, u);
      channels[j + 1] = arguments[j];
      if (shapes[j].length > 0) {
        pieces[j] = curves[j].piece(arguments[j]);
        channels[j + 1] = curves[j].value(pieces[j], arguments[j]);
      }
    }
    if (clocked != k) {
      clocked = k;
      channels[delays.length + 1] = span.clock().applyAsDouble(k);
    }
  }

  /** Returns the derivatives of input j's channel in the weights of its curve. */
  double[] shapes(int j) {
    if (shaped[j] != arguments[j]) {
      shaped[j] = arguments[j];
      List<InputCurve> all = structure.curves().get(j).shapes();
      for (int s = 0; s < shapes[j].length; s++) {
        shapes[j][s] = all.get(s).value(pieces[j], arguments[j]);
      }
    }
    return shapes[j];
  }

  /** Returns how long after sample k input j's value at another sample arrives. */
  private double arrival(int j, int sample, int k) {
    return run.time(sample) - run.time(k) + delays[j];
  }

  /** Returns the last sample whose value of input j has arrived. */
  private int seek(int j, int k, double elapsed) {
    while (cursors[j] > 0 && arrival(j, cursors[j], k) > elapsed) {
      cursors[j]--;
    }
    while (cursors[j] < run.size() - 1 && arrival(j, cursors[j] + 1, k) <= elapsed) {
      cursors[j]++;
    }
    return cursors[j];
  }
}
