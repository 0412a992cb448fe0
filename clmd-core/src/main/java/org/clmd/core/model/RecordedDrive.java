package org.clmd.core.model;

import java.util.Arrays;
import org.clmd.core.internal.algebra.Checks;

/** A recorded input, read one dead time back. The record supplies the past of a run within it. */
final class RecordedDrive implements Drive {
  /**
   * A dead time within this share of a step of whole steps is whole, as logged times are rounded.
   */
  private static final double SLACK = 1e-6;

  private final Plant plant;
  private final RecordedInput record;
  private final double[] delays;
  private final double[] u;

  /** For each input, the part of the record that arrives during the span. */
  private final RecordedInput.Piece[] pieces;

  private double slack;

  RecordedDrive(Plant plant, RecordedInput record) {
    Checks.lawSize(record.inputCount(), plant.signals().inputCount());
    this.plant = plant;
    this.record = record;
    delays = Stops.delays(plant);
    u = new double[delays.length];
    pieces = new RecordedInput.Piece[delays.length];
  }

  @Override
  public long plan(double from, double to) {
    record.require(from);
    record.require(to);
    int samples = record.index(to) - record.index(from) + 1;
    boolean delayed = Arrays.stream(delays).anyMatch(delay -> delay > 0);
    slack = delayed ? SLACK * record.shortestStep() + Stops.rounding(from, to) : 0;
    return (long) samples * Math.max(1, delays.length);
  }

  @Override
  public double enter(double t, double[] w) {
    // With no input the samples still cut the run, which keeps the cost of each within the budget.
    double end = delays.length > 0 ? Double.POSITIVE_INFINITY : record.piece(t).end();
    for (int j = 0; j < delays.length; j++) {
      pieces[j] =
          j > 0 && delays[j] == delays[j - 1] ? pieces[j - 1] : record.piece(t - delays[j] + slack);
      end = Math.min(end, pieces[j].end() + delays[j]);
    }
    return end;
  }

  @Override
  public void rate(double t, double[] w, double[] rate) {
    arrive(t, u);
    plant.field(w, u, rate);
  }

  private void arrive(double t, double[] arriving) {
    for (int j = 0; j < delays.length; j++) {
      arriving[j] = pieces[j].value(t - delays[j], j);
    }
  }

  @Override
  public void inputs(double t, double[] w, double[] commanded, double[] arriving) {
    record.input(t, w, commanded);
    arrive(t, arriving);
  }

  @Override
  public double slack() {
    return slack;
  }
}
