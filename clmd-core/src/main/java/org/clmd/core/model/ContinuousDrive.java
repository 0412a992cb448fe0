package org.clmd.core.model;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Linear;

/**
 * A continuous controller, integrated with the plant. Dead time is met by the method of steps: no
 * span is longer than the shortest, so a delayed input follows from what the controller saw before.
 */
final class ContinuousDrive implements Drive {
  private final Plant plant;
  private final StateSpaceController controller;
  private final int n;
  private final double[] delays;
  private final double shortest;

  /** The readings, followed by the controller's state. */
  private final History seen;

  private Stops stops = Stops.NONE;
  private double[] first = {};
  private double origin;
  private double slack;
  private double spanStart;
  private double spanEnd;

  ContinuousDrive(Plant plant, StateSpaceController controller) {
    this.plant = plant;
    this.controller = controller;
    n = plant.signals().stateCount();
    delays = Stops.delays(plant);
    shortest = Arrays.stream(delays).filter(d -> d > 0).min().orElse(Double.POSITIVE_INFINITY);
    seen = new History(Arrays.stream(delays).max().orElse(0));
  }

  private boolean delayed() {
    return Double.isFinite(shortest);
  }

  @Override
  public long plan(double from, double to) {
    origin = from;
    slack = delayed() ? Stops.rounding(from, to) : 0;
    stops = new Stops(controller.breakpoints(), Linear.join(new double[1], delays), from, to);
    return stops.count()
        + 1
        + Drive.count(from, to, shortest, "a dead time", "give the controller a period");
  }

  @Override
  public double[] start(double t, double[] x) {
    boolean[] all = new boolean[delays.length];
    Arrays.fill(all, true);
    first = FeedThrough.before(plant, x);
    double[] y =
        FeedThrough.settle(
            plant, x, first, all, at -> command(t, controller.initialState(t, at), at));
    double[] z = controller.initialState(t, y);
    Checks.lawResult(z, y);
    return Linear.join(x, z);
  }

  @Override
  public double enter(double t, double[] w) {
    spanStart = t;
    spanEnd = stops.after(t + slack);
    if (delayed()) {
      double done = Math.floor((t + 2 * slack - origin) / shortest);
      spanEnd = Math.min(spanEnd, origin + (done + 1) * shortest);
    }
    return spanEnd;
  }

  private double[] command(double t, double[] z, double[] y) {
    double[] u = controller.input(t, z, y);
    Checks.lawSize(u.length, delays.length);
    Checks.lawResult(u, y);
    return u;
  }

  /** Writes the inputs that arrive at t, and returns the readings. */
  private double[] arrive(double t, double[] x, double[] z, double[] arriving) {
    boolean[] instant = new boolean[delays.length];
    // Staying inside the span keeps rounding from reaching across a jump in the past.
    double inside = Math.max(spanStart + slack, Math.min(t, spanEnd - slack));
    for (int j = 0; j < delays.length; j++) {
      instant[j] = delays[j] == 0;
      arriving[j] = instant[j] ? first[j] : commandAt(inside - delays[j], z.length)[j];
    }
    return FeedThrough.settle(plant, x, arriving, instant, y -> command(t, z, y));
  }

  private double[] commandAt(double t, int states) {
    if (t <= origin || seen.isEmpty()) {
      return first;
    }
    double[] then = seen.at(t);
    int p = then.length - states;
    return command(t, Arrays.copyOfRange(then, p, then.length), Arrays.copyOf(then, p));
  }

  @Override
  public void rate(double t, double[] w, double[] rate) {
    double[] x = Arrays.copyOf(w, n);
    double[] z = Arrays.copyOfRange(w, n, w.length);
    double[] u = new double[delays.length];
    double[] y = arrive(t, x, z, u);
    double[] change = controller.update(t, z, y);
    if (change.length != z.length) {
      throw new InvalidInputException(
          "the controller has " + z.length + " states, but updates " + change.length);
    }
    Checks.lawResult(change, y);
    System.arraycopy(plant.field(x, u), 0, rate, 0, n);
    System.arraycopy(change, 0, rate, n, z.length);
  }

  @Override
  public void inputs(double t, double[] w, double[] commanded, double[] arriving) {
    double[] z = Arrays.copyOfRange(w, n, w.length);
    double[] u = command(t, z, arrive(t, Arrays.copyOf(w, n), z, arriving));
    System.arraycopy(u, 0, commanded, 0, u.length);
  }

  @Override
  public void accept(double from, double to, DoubleFunction<double[]> path) {
    if (delayed() && to > from) {
      seen.add(
          from,
          to,
          t -> {
            double[] w = path.apply(t);
            double[] z = Arrays.copyOfRange(w, n, w.length);
            return Linear.join(arrive(t, Arrays.copyOf(w, n), z, new double[delays.length]), z);
          });
    }
  }

  @Override
  public double slack() {
    return slack;
  }

  @Override
  public boolean knowsItsJumps() {
    return stops.count() > 0;
  }

  @Override
  public boolean timeVarying() {
    return !controller.timeInvariant();
  }
}
