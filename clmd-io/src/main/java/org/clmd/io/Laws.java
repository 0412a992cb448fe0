package org.clmd.io;

import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Feedback;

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
   * @throws InvalidInputException with the position, if the text is malformed or has the wrong
   *     number of expressions
   */
  public static ControlLaw parse(String text, Signals signals, Map<String, Double> parameters) {
    ExpressionParser parser = new ExpressionParser(text, signals.states(), parameters);
    List<ExpressionParser.Expression> parts = parser.parse();
    Require.lawSize(parts.size(), signals.inputCount());
    Parsed law = new Parsed(parts, signals);
    return parser.usesTime() ? law : new Autonomous(law);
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
