package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.core.control.Pid;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.StateSpaceController;
import org.clmd.io.ExpressionParser.Constant;
import org.clmd.io.ExpressionParser.Expression;

/**
 * A function of a law that has states of its own. It is a small controller, whose readings are its
 * arguments. Its states lie among the values that expressions read, after the plant's readings.
 */
final class LawBlock implements Expression {
  static final List<String> NAMES = List.of("derivative", "integral", "lag", "pid");

  private static final Expression ZERO = new Constant(0);

  /** A first-order filter, which with a period takes the exact step under its held argument. */
  private record Lag(double time, double period) implements StateSpaceController {
    @Override
    public double[] initialState(double t, double[] y) {
      return y.clone();
    }

    @Override
    public double[] input(double t, double[] z, double[] y) {
      return z.clone();
    }

    @Override
    public double[] update(double t, double[] z, double[] y) {
      double gap = y[0] - z[0];
      return new double[] {period == 0 ? gap / time : z[0] - Math.expm1(-period / time) * gap};
    }
  }

  private final StateSpaceController controller;
  private final List<Expression> arguments;
  final int start;
  final int end;

  private LawBlock(StateSpaceController controller, int start, Expression... arguments) {
    this.controller = controller;
    this.arguments = List.of(arguments);
    this.start = start;
    end = start + controller.initialState(0, new double[arguments.length]).length;
  }

  /**
   * Builds one of the {@link #NAMES}, whose states begin at {@code start} among the values.
   *
   * @throws InvalidInputException if its arguments are wrong
   */
  static LawBlock of(String name, List<Expression> given, double period, int start) {
    Expression first = given.get(0);
    return switch (name) {
      case "integral" -> {
        double[] limits = numbers(given, 1, "integral(e) or integral(e, low, high)", 0, 2);
        yield pid(Pid.of(0, 1), limits, period, start, first, ZERO);
      }
      case "lag" -> {
        double time =
            Require.positive("the time constant", numbers(given, 1, "lag(e, T)", 1, 1)[0]);
        yield new LawBlock(new Lag(time, period), start, first);
      }
      case "derivative" -> {
        double time = numbers(given, 1, "derivative(e, T)", 1, 1)[0];
        yield pid(Pid.of(0, 0, -1, time), new double[0], period, start, ZERO, first);
      }
      default -> {
        double[] k =
            numbers(
                given, 2, "pid(r, y, kp, ki, kd, T) or pid(r, y, kp, ki, kd, T, low, high)", 4, 6);
        yield pid(
            Pid.of(k[0], k[1], k[2], k[3]),
            Arrays.copyOfRange(k, 4, k.length),
            period,
            start,
            first,
            given.get(1));
      }
    };
  }

  private static LawBlock pid(
      Pid pid, double[] limits, double period, int start, Expression setPoint, Expression reading) {
    Feedback second = y -> new double[] {y[1]};
    Pid limited = limits.length == 0 ? pid : pid.limits(limits[0], limits[1]);
    return new LawBlock(limited.period(period).setPoint(second), start, reading, setPoint);
  }

  /** Returns the arguments after the signals, which must be constants, either few or many. */
  private static double[] numbers(
      List<Expression> given, int signals, String form, int few, int many) {
    if (given.size() != signals + few && given.size() != signals + many) {
      throw new InvalidInputException("expected " + form);
    }
    return given.stream()
        .skip(signals)
        .mapToDouble(
            argument -> {
              if (argument instanceof Constant constant) {
                return constant.number();
              }
              throw new InvalidInputException(
                  "the gains, time constants and limits of " + form + " must be constants");
            })
        .toArray();
  }

  private double[] read(double t, double[] values) {
    double[] read = new double[arguments.size()];
    Arrays.setAll(read, i -> arguments.get(i).value(t, values));
    return read;
  }

  double[] initialState(double t, double[] values) {
    return controller.initialState(t, read(t, values));
  }

  double[] update(double t, double[] values) {
    return controller.update(t, Arrays.copyOfRange(values, start, end), read(t, values));
  }

  @Override
  public double value(double t, double[] values) {
    return controller.input(t, Arrays.copyOfRange(values, start, end), read(t, values))[0];
  }
}
