package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;

/**
 * Reads control laws such as {@code -5*(x1+x2); -15*(x1+x2)}: one expression for each input.
 *
 * <p>An expression has numbers, {@code + - * / ^}, brackets, {@code t}, {@code pi}, the states by
 * name, and the functions that docs/cli.md lists. A name with odd characters goes in backquotes,
 * and x1, x2, ... stand for the states in order unless a state is named like that. A law has at
 * most 4096 characters, nested at most 64 deep.
 */
public final class Laws {
  private Laws() {}

  /** Reads a law with no parameters; see {@link #parse(String, Signals, Map)}. */
  public static ControlLaw parse(String text, Signals signals) {
    return parse(text, signals, Map.of());
  }

  /**
   * Reads a law, which is a {@link Feedback} if it does not use {@code t}.
   *
   * @param parameters named numbers that it may use, such as gains
   * @throws InvalidInputException with the position, if the text is malformed, has the wrong number
   *     of expressions, or has states and so needs {@link #controller}
   */
  public static ControlLaw parse(String text, Signals signals, Map<String, Double> parameters) {
    return read(text, signals.states(), signals.inputCount(), parameters, 0)
        .staticLaw()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "this needs a law with no state of its own, and so with none of "
                        + String.join(", ", LawBlock.NAMES)));
  }

  /**
   * Reads a law with no parameters; see {@link #controller(String, Plant, double, Map)}.
   *
   * @since 1.1.0
   */
  public static StateSpaceController controller(String text, Plant plant, double period) {
    return controller(text, plant, period, Map.of());
  }

  /**
   * Reads a law of a plant's {@link Plant#readings}, which may have states: {@code integral(e)},
   * {@code lag(e, T)}, {@code derivative(e, T)} and {@code pid(r, y, kp, ki, kd, T, low, high)}.
   *
   * @param period the time between its samples, or 0 for a continuous law
   * @throws InvalidInputException as {@link #parse} does
   * @since 1.1.0
   */
  public static StateSpaceController controller(
      String text, Plant plant, double period, Map<String, Double> parameters) {
    if (period != 0) {
      Require.positive("the period", period);
    }
    return read(text, plant.readings(), plant.signals().inputCount(), parameters, period);
  }

  private static StateSpaceController read(
      String text, List<String> names, int inputs, Map<String, Double> parameters, double period) {
    ExpressionParser parser = new ExpressionParser(text, names, parameters, period);
    List<ExpressionParser.Expression> parts = parser.parse();
    Require.lawSize(parts.size(), inputs);
    Signals readings = Signals.of(names, List.of());
    if (parser.valueCount() > names.size()) {
      return new Dynamic(
          parts, parser.blocks(), readings, parser.valueCount(), period, !parser.usesTime());
    }
    Parsed law = new Parsed(parts, readings);
    return StateSpaceController.of(parser.usesTime() ? law : new Autonomous(law), period);
  }

  private record Dynamic(
      List<ExpressionParser.Expression> parts,
      List<LawBlock> blocks,
      Signals readings,
      int valueCount,
      double period,
      boolean timeInvariant)
      implements StateSpaceController {
    private double[] values(double[] z, double[] y) {
      Require.state(readings, y);
      double[] values = Arrays.copyOf(y, valueCount);
      System.arraycopy(z, 0, values, y.length, z.length);
      return values;
    }

    @Override
    public double[] initialState(double t, double[] y) {
      double[] values = values(new double[0], y);
      for (LawBlock block : blocks) {
        System.arraycopy(
            block.initialState(t, values), 0, values, block.start, block.end - block.start);
      }
      return Arrays.copyOfRange(values, y.length, valueCount);
    }

    @Override
    public double[] input(double t, double[] z, double[] y) {
      double[] values = values(z, y);
      double[] u = new double[parts.size()];
      Arrays.setAll(u, j -> parts.get(j).value(t, values));
      return u;
    }

    @Override
    public double[] update(double t, double[] z, double[] y) {
      double[] values = values(z, y);
      double[] next = new double[z.length];
      for (LawBlock block : blocks) {
        System.arraycopy(
            block.update(t, values), 0, next, block.start - y.length, block.end - block.start);
      }
      return next;
    }
  }

  private record Parsed(List<ExpressionParser.Expression> parts, Signals signals)
      implements ControlLaw {
    @Override
    public double[] input(double t, double[] x) {
      double[] u = new double[parts.size()];
      input(t, x, u);
      return u;
    }

    @Override
    public void input(double t, double[] x, double[] u) {
      Require.state(signals, x);
      Require.lawSize(parts.size(), u.length);
      for (int j = 0; j < u.length; j++) {
        u[j] = parts.get(j).value(t, x);
      }
    }
  }

  private record Autonomous(Parsed law) implements Feedback {
    @Override
    public double[] input(double[] x) {
      return law.input(0, x);
    }

    @Override
    public void input(double t, double[] x, double[] u) {
      law.input(t, x, u);
    }
  }
}
