package org.clmd.core.control;

import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;

/**
 * The controller u = kp e + ki ∫ e dt − kd s / (1 + T s) y, with e = r − y, for one input. The
 * derivative acts on the reading alone, so a step of the set point r gives no kick. It starts at
 * rest: the integral is zero, and the filter holds the first reading.
 *
 * <p>At a limit the integral is drawn back with the time constant kp / ki, so that it does not wind
 * up. With a period, the integral sums the errors before the present one, and the derivative is the
 * filter's exact step under the held reading.
 *
 * <p>Setters return a changed copy, and throw {@link InvalidInputException} for a wrong value.
 *
 * @since 1.1.0
 */
public final class Pid implements StateSpaceController {
  private final double kp;
  private final double ki;
  private final double kd;
  private final double filter;
  private double period;
  private double lower = Double.NEGATIVE_INFINITY;
  private double upper = Double.POSITIVE_INFINITY;
  private int reading;
  private ControlLaw setPoint = constant(0);

  private Pid(double kp, double ki, double kd, double filter) {
    this.kp = kp;
    this.ki = ki;
    this.kd = kd;
    this.filter = filter;
  }

  /** Returns a continuous PI controller with no limits, that takes the first reading to 0. */
  public static Pid of(double kp, double ki) {
    return of(kp, ki, 0, 0);
  }

  /**
   * Returns the same with a derivative.
   *
   * @param filter the time constant T of its filter, which must be positive unless kd is 0
   */
  public static Pid of(double kp, double ki, double kd, double filter) {
    if (!Checks.finite(new double[] {kp, ki, kd})) {
      throw new InvalidInputException(
          "the gains must be finite, not " + kp + ", " + ki + " and " + kd);
    }
    return new Pid(
        kp, ki, kd, kd == 0 ? 0 : Checks.positive("the derivative's time constant", filter));
  }

  private Pid with(Consumer<Pid> change) {
    Pid copy = new Pid(kp, ki, kd, filter);
    copy.period = period;
    copy.lower = lower;
    copy.upper = upper;
    copy.reading = reading;
    copy.setPoint = setPoint;
    change.accept(copy);
    return copy;
  }

  private static Feedback constant(double value) {
    return y -> new double[] {value};
  }

  /** Sets the time between samples; 0 is continuous. */
  public Pid period(double time) {
    return with(copy -> copy.period = Checks.nonNegative("the period", time));
  }

  /** Sets the limits of u, either of which may be infinite. */
  public Pid limits(double least, double most) {
    if (!(least < most)) {
      throw new InvalidInputException(
          "the lower limit " + least + " must be under the upper, " + most);
    }
    return with(
        copy -> {
          copy.lower = least;
          copy.upper = most;
        });
  }

  /** Sets which of the plant's {@link Plant#readings} is y, from 0. */
  public Pid reading(int index) {
    Checks.nonNegative("the reading's index", index);
    return with(copy -> copy.reading = index);
  }

  /** Sets a constant set point. */
  public Pid setPoint(double value) {
    return setPoint(constant(value));
  }

  /** Sets a set point that changes: a law of time and the readings that gives one value. */
  public Pid setPoint(ControlLaw law) {
    return with(copy -> copy.setPoint = law);
  }

  @Override
  public double period() {
    return period;
  }

  /** Returns the integral term if ki is not 0, followed by the filtered reading if kd is not 0. */
  @Override
  public double[] initialState(double t, double[] y) {
    return states(0, measured(y));
  }

  private double[] states(double integral, double filtered) {
    if (kd == 0) {
      return ki == 0 ? new double[0] : new double[] {integral};
    }
    return ki == 0 ? new double[] {filtered} : new double[] {integral, filtered};
  }

  private double measured(double[] y) {
    if (reading >= y.length) {
      throw new InvalidInputException(
          "the controller takes reading "
              + reading
              + ", counted from 0, but the plant has "
              + y.length);
    }
    return y[reading];
  }

  private double error(double t, double[] y) {
    double[] r = setPoint.input(t, y);
    if (r.length != 1) {
      throw new InvalidInputException("the set point has " + r.length + " values; give one");
    }
    return r[0] - measured(y);
  }

  private double slope(double[] z, double[] y) {
    if (kd == 0) {
      return 0;
    }
    double rate = period == 0 ? 1 / filter : -Math.expm1(-period / filter) / period;
    return rate * (measured(y) - z[z.length - 1]);
  }

  private double unlimited(double error, double[] z, double[] y) {
    return kp * error + (ki == 0 ? 0 : z[0]) - kd * slope(z, y);
  }

  private double limited(double u) {
    return Math.max(lower, Math.min(upper, u));
  }

  @Override
  public double[] input(double t, double[] z, double[] y) {
    return new double[] {limited(unlimited(error(t, y), z, y))};
  }

  @Override
  public double[] update(double t, double[] z, double[] y) {
    double error = error(t, y);
    double wanted = unlimited(error, z, y);
    double cut = limited(wanted) - wanted;
    double winding = ki * error;
    double tracking = Math.max(period, Math.abs(kp / ki));
    // A continuous, pure integral has no time constant to be drawn back with, and simply stops.
    double rate = tracking > 0 ? winding + cut / tracking : cut * winding < 0 ? 0 : winding;
    double[] rates = states(rate, slope(z, y));
    return period == 0 ? rates : Linear.sum(z, period, rates);
  }

  @Override
  public boolean timeInvariant() {
    return setPoint instanceof Feedback;
  }

  @Override
  public double[] breakpoints() {
    return setPoint.breakpoints();
  }
}
