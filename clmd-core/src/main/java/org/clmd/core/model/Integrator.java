package org.clmd.core.model;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.exception.NumberIsTooSmallException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.Prediction.Status;

/**
 * One adaptive run of a driven plant. Each of the drive's spans is integrated over [0, 1], so that
 * times far from zero and very short spans lose no precision.
 */
final class Integrator implements FirstOrderDifferentialEquations, StepHandler {
  private static final double MIN_STEP = 1e-14;

  /** Stands for the rate where there is none. The step is then refused, and tried again shorter. */
  private static final double REFUSAL = 1e100;

  /** Evaluations for each span beyond which the method of eighth order is the cheaper. */
  private static final int COSTLY_SPAN = 24;

  /** How many spans show what a span costs. */
  private static final int TRIAL_SPANS = 8;

  /** Unwinds the library's loop. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final Status status;

    Stop(Status status, String reason) {
      super(reason, null, false, false);
      this.status = status;
    }
  }

  private final Plant plant;
  private final Drive drive;
  private final double[] times;
  private final Integration settings;
  private final Bounds bounds;
  private final Recording rows;
  private final long spans;
  private double[] state;
  private long evaluations;
  private double start;
  private double end;
  private double reached;

  /** The longest step taken in this span, from which the next span starts. */
  private double stride = Double.POSITIVE_INFINITY;

  /** Why the field last had no value, if that was since the last accepted step. */
  private String undefined = "";

  private Integrator(Plant plant, Drive drive, double[] x0, double[] times, Integration settings) {
    this.plant = plant;
    this.drive = drive;
    this.times = times;
    this.settings = settings;
    bounds = new Bounds(plant, x0, settings.bound);
    spans = drive.plan(times[0], times[times.length - 1]);
    rows = new Recording(plant, times.length);
    state = x0.clone();
    reached = times[0];
  }

  static Prediction run(
      Plant plant, Drive drive, double[] x0, double[] times, Integration settings) {
    Checks.state(plant.signals(), x0);
    Checks.times(times);
    return new Integrator(plant, drive, x0, times, settings).run();
  }

  private Prediction run() {
    try {
      integrate();
      return new Prediction(plant, times, rows, Status.COMPLETE, "");
    } catch (Stop stop) {
      return stopped(stop.status, String.valueOf(stop.getMessage()));
    } catch (NumericalException e) {
      return stopped(Status.NOT_FINITE, String.valueOf(e.getMessage()));
    } catch (NumberIsTooSmallException e) {
      return undefined.isEmpty()
          ? stopped(
              Status.DIVERGED, "the state diverged: it changes faster than any step can follow")
          : stopped(Status.NOT_FINITE, undefined);
    }
  }

  private void integrate() {
    double last = times[times.length - 1];
    state = drive.start(times[0], state);
    double stop = enter(times[0]);
    drive.rate(times[0], state, new double[state.length]);
    // Spans between samples are short, so one step of a cheaper method mostly covers one.
    boolean piecewise = stop < last || drive.knowsItsJumps();
    AdaptiveStepsizeIntegrator method = method(!piecewise);
    for (int span = 0; rows.size() < times.length; span++) {
      if (span == TRIAL_SPANS && evaluations > (long) COSTLY_SPAN * TRIAL_SPANS) {
        method = method(true);
      }
      end = Math.min(stop, last);
      while (!cross(method, piecewise)) {
        bounds.enlarge();
      }
      stop = enter(end);
    }
  }

  /** Integrates to the span's end, unless a jump shows the plant to be larger than was thought. */
  private boolean cross(AdaptiveStepsizeIntegrator method, boolean piecewise) {
    start = reached;
    double[] absolute = bounds.sizes(state.length);
    Arrays.setAll(absolute, i -> absolute[i] * settings.tolerance);
    double longest = Math.max(MIN_STEP, Math.min(1, longestStep() / (end - start)));
    double first = piecewise ? 1.5 * stride / (end - start) : 1e-4;
    method.setStepSizeControl(
        MIN_STEP, longest, absolute, Dense.tabulate(state.length, i -> settings.tolerance));
    method.setInitialStepSize(Math.max(MIN_STEP, Math.min(longest, first)));
    stride = 0;
    double[] result = new double[state.length];
    try {
      method.integrate(this, 0, state.clone(), 1, result);
    } catch (NumberIsTooSmallException e) {
      if (undefined.isEmpty() && bounds.mayEnlarge()) {
        return false;
      }
      throw e;
    }
    state = result;
    // A span that took one step says nothing of how long a step could be.
    stride = stride < end - start ? stride : Double.POSITIVE_INFINITY;
    return true;
  }

  /** Begins a span, and reports the times that fall on its start. */
  private double enter(double t) {
    double stop = drive.enter(t, state);
    while (rows.size() < times.length && times[rows.size()] <= t + drive.slack()) {
      rows.add(times[rows.size()], state, drive);
    }
    return stop;
  }

  private AdaptiveStepsizeIntegrator method(boolean highOrder) {
    AdaptiveStepsizeIntegrator method =
        highOrder
            ? new DormandPrince853Integrator(MIN_STEP, 1, 0, 0)
            : new DormandPrince54Integrator(MIN_STEP, 1, 0, 0);
    method.addStepHandler(this);
    return method;
  }

  private double longestStep() {
    if (drive.knowsItsJumps()) {
      return Double.POSITIVE_INFINITY;
    }
    if (settings.maxStep > 0) {
      return settings.maxStep;
    }
    // A long step could pass over a pulse in a law that depends on time.
    double run = times[times.length - 1] - times[0];
    return drive.timeVarying() ? run / Math.max(1000, times.length) : run;
  }

  private Prediction stopped(Status status, String reason) {
    if (rows.size() == 0) {
      rows.addUndriven(state);
    }
    return new Prediction(
        plant,
        times,
        rows,
        status,
        "the prediction stopped at t = " + (float) reached + " because " + reason);
  }

  @Override
  public int getDimension() {
    return state.length;
  }

  @Override
  public void computeDerivatives(double s, double[] x, double[] rate) {
    if (evaluations++ >= settings.budget(spans + times.length)) {
      throw new Stop(
          Status.BUDGET_EXHAUSTED,
          "it used up its evaluations of the field; the loop may be stiff or chatter, so shorten the run or smooth the law");
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    // Staying short of the end keeps a held input at this span's value.
    double t = Math.min(start + s * (end - start), Math.nextDown(end));
    if (!evaluate(t, x, rate)) {
      Arrays.fill(rate, REFUSAL);
    }
  }

  private boolean evaluate(double t, double[] x, double[] rate) {
    if (bounds.absurd(x)) {
      return false;
    }
    try {
      drive.rate(t, x, rate);
    } catch (NumericalException e) {
      undefined = String.valueOf(e.getMessage());
      return false;
    }
    for (int i = 0; i < rate.length; i++) {
      rate[i] = Math.max(-REFUSAL, Math.min(rate[i] * (end - start), REFUSAL));
    }
    return true;
  }

  @Override
  public void init(double s0, double[] x, double s1) {}

  @Override
  public void handleStep(StepInterpolator step, boolean isLast) {
    double now = isLast ? end : start + step.getCurrentTime() * (end - start);
    // A time on the span's end waits for the next span, whose input it reports.
    double due = Math.min(now, Math.nextDown(end - drive.slack()));
    while (rows.size() < times.length && times[rows.size()] <= due) {
      double t = times[rows.size()];
      rows.add(t, bounded(t, at(step, (t - start) / (end - start))), drive);
    }
    state = bounded(now, at(step, step.getCurrentTime())).clone();
    drive.accept(reached, now, t -> at(step, (t - start) / (end - start)));
    stride = Math.max(stride, now - reached);
    reached = now;
    undefined = "";
  }

  private static double[] at(StepInterpolator step, double s) {
    step.setInterpolatedTime(s);
    return step.getInterpolatedState();
  }

  private double[] bounded(double t, double[] x) {
    int i = bounds.diverged(t, x);
    if (i < 0) {
      return x;
    }
    String name = plant.hidesStates() ? "the state" : plant.signals().states().get(i);
    throw undefined.isEmpty()
        ? new Stop(Status.DIVERGED, name + " diverged")
        : new Stop(Status.NOT_FINITE, undefined);
  }
}
