package org.clmd.core.model;

import java.math.BigDecimal;
import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;

/**
 * A controller that is called once in each period, whose held inputs queue for their dead times.
 */
final class SampledDrive implements Drive {
  /** Times within this share of a period are one, so that 3 × 0.1 is 0.3. */
  private static final double SLACK = 1e-9;

  private final Plant plant;
  private final double period;
  private final ControlLaw law;
  private final double[] delays;
  private final double[] arriving;
  private double[] command;

  /** The latest commands; that of tick k is in row k modulo the rows. */
  private Matrix queue = Matrix.zeros(0, 0);

  private double origin;
  private double slack;
  private int ticks;

  SampledDrive(Plant plant, Controller controller) {
    this.plant = plant;
    period = controller.period();
    law = controller.start();
    delays = Stops.delays(plant);
    arriving = new double[delays.length];
    command = new double[delays.length];
  }

  @Override
  public long plan(double from, double to) {
    long count = Drive.count(from, to, period, "a period", "lengthen it, or shorten the run");
    double waiting = Arrays.stream(delays).max().orElse(0) / period;
    queue = Matrix.zeros((int) Math.min((double) count, waiting) + 3, delays.length);
    origin = from;
    slack = SLACK * period + Stops.rounding(from, to);
    return count * (1 + Arrays.stream(delays).filter(delay -> delay > 0).count());
  }

  @Override
  public double enter(double t, double[] x) {
    if (t + slack >= origin + ticks * period) {
      tick(x);
    }
    double end = origin + ticks * period;
    for (int j = 0; j < delays.length; j++) {
      double due = Math.floor((t + slack - origin - delays[j]) / period);
      int k = (int) Math.max(0, Math.min(due, ticks - 1));
      arriving[j] = queue.get(k % queue.rows(), j);
      double next = origin + (k + 1) * period + delays[j];
      end = next > t && next < end - slack ? next : end;
    }
    return end;
  }

  private void tick(double[] x) {
    double[] y = plant.reading(x, ticks == 0 ? FeedThrough.before(plant, x) : arriving);
    command = new double[delays.length];
    // Summed as decimals, three periods of 0.3 reach a set point that steps at 0.9.
    BigDecimal elapsed = BigDecimal.valueOf(period).multiply(BigDecimal.valueOf(ticks));
    law.input(BigDecimal.valueOf(origin).add(elapsed).doubleValue(), y, command);
    Checks.lawResult(command, y);
    for (int j = 0; j < command.length; j++) {
      queue.set(ticks % queue.rows(), j, command[j]);
    }
    ticks++;
  }

  @Override
  public void rate(double t, double[] x, double[] rate) {
    plant.field(x, arriving, rate);
  }

  @Override
  public void inputs(double t, double[] x, double[] commanded, double[] arrived) {
    System.arraycopy(command, 0, commanded, 0, command.length);
    System.arraycopy(arriving, 0, arrived, 0, arriving.length);
  }

  @Override
  public double slack() {
    return slack;
  }
}
