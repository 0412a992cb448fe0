package org.clmd.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.exception.NumberIsTooSmallException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.model.Prediction.Status;

/**
 * One adaptive run of a closed loop. Each span between breakpoints is integrated over [0, 1], so
 * that times far from zero and very short spans lose no precision.
 */
final class Integrator implements FirstOrderDifferentialEquations, StepHandler {
  private static final double MIN_STEP = 1e-14;

  /** Stands for the rate where there is none. The step is then refused, and tried again shorter. */
  private static final double REFUSAL = 1e100;

  /** Unwinds the library's loop. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final Status status;

    Stop(Status status, String reason) {
      super(reason, null, false, false);
      this.status = status;
    }
  }

  private final ClosedLoop loop;
  private final double[] x0;
  private final double[] times;
  private final Integration settings;
  private final double[] scales;
  private final List<double[]> states = new ArrayList<>();
  private long evaluationsLeft;
  private double start;
  private double end;
  private double reached;

  /** Why the field last had no value, if that was since the last accepted step. */
  private String undefined = "";

  Integrator(ClosedLoop loop, double[] x0, double[] times, Integration settings) {
    Checks.state(loop.plant().signals(), x0);
    Checks.times(times);
    this.loop = loop;
    this.x0 = x0.clone();
    this.times = times;
    this.settings = settings;
    scales = loop.plant().coverage().scales();
    reached = times[0];
  }

  Prediction run() {
    states.add(x0);
    double last = times[times.length - 1];
    double[] stops =
        DoubleStream.concat(
                Arrays.stream(loop.law().breakpoints()).filter(t -> t > times[0] && t < last),
                DoubleStream.of(last))
            .toArray();
    evaluationsLeft = settings.budget(stops.length + times.length);
    AdaptiveStepsizeIntegrator integrator = integrator(stops.length > 1);
    double[] x = x0.clone();
    end = times[0];
    try {
      loop.field(end, x, new double[x.length]);
      for (int i = 0; i < stops.length && stops[i] > end; i++) {
        start = end;
        end = stops[i];
        integrator.integrate(this, 0, x, 1, x);
      }
      return new Prediction(loop, times, states, Status.COMPLETE, "");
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

  private AdaptiveStepsizeIntegrator integrator(boolean piecewise) {
    double[] absolute = Arrays.stream(scales).map(s -> s * settings.tolerance).toArray();
    double[] relative = Arrays.stream(scales).map(s -> settings.tolerance).toArray();
    AdaptiveStepsizeIntegrator integrator;
    if (piecewise) {
      // Spans between samples are short, so one step of a cheaper method mostly covers one.
      integrator = new DormandPrince54Integrator(MIN_STEP, 1, absolute, relative);
      integrator.setInitialStepSize(1);
    } else {
      double longest = longestStep();
      integrator = new DormandPrince853Integrator(MIN_STEP, longest, absolute, relative);
      integrator.setInitialStepSize(Math.min(longest, 1e-4));
    }
    integrator.addStepHandler(this);
    return integrator;
  }

  /** Returns the longest step allowed, as a share of the run. */
  private double longestStep() {
    if (settings.maxStep > 0) {
      double share = settings.maxStep / (times[times.length - 1] - times[0]);
      return Math.min(1, Math.max(MIN_STEP, share));
    }
    // A long step could pass over a pulse in a law that depends on time.
    return loop.law() instanceof Feedback ? 1 : 1.0 / Math.max(1000, times.length);
  }

  private Prediction stopped(Status status, String reason) {
    return new Prediction(
        loop,
        times,
        states,
        status,
        "the prediction stopped at t = " + (float) reached + " because " + reason);
  }

  @Override
  public int getDimension() {
    return x0.length;
  }

  @Override
  public void computeDerivatives(double s, double[] x, double[] rate) {
    if (evaluationsLeft-- <= 0) {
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
    if (escaped(x, 1e3 * settings.bound) >= 0) {
      return false;
    }
    try {
      loop.field(t, x, rate);
    } catch (NumericalException e) {
      undefined = String.valueOf(e.getMessage());
      return false;
    }
    for (int i = 0; i < rate.length; i++) {
      rate[i] = Math.max(-REFUSAL, Math.min(rate[i] * (end - start), REFUSAL));
    }
    return true;
  }

  private int escaped(double[] x, double bound) {
    for (int i = 0; i < x.length; i++) {
      if (!(Math.abs(x[i] - x0[i]) <= bound * (scales[i] + Math.abs(x0[i])))) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public void init(double s0, double[] x, double s1) {}

  @Override
  public void handleStep(StepInterpolator step, boolean isLast) {
    double now = isLast ? end : start + step.getCurrentTime() * (end - start);
    while (states.size() < times.length && times[states.size()] <= now) {
      states.add(bounded(step, (times[states.size()] - start) / (end - start)).clone());
    }
    bounded(step, step.getCurrentTime());
    reached = now;
    undefined = "";
  }

  private double[] bounded(StepInterpolator step, double s) {
    step.setInterpolatedTime(s);
    double[] x = step.getInterpolatedState();
    int i = escaped(x, settings.bound);
    if (i >= 0) {
      throw undefined.isEmpty()
          ? new Stop(Status.DIVERGED, loop.plant().signals().states().get(i) + " diverged")
          : new Stop(Status.NOT_FINITE, undefined);
    }
    return x;
  }
}
