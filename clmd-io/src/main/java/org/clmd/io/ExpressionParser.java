package org.clmd.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Columns;

/** Reads arithmetic by recursive descent. A power binds tighter than a sign, so -x^2 is -(x^2). */
final class ExpressionParser {
  private static final int MAX_LENGTH = 4096;
  private static final int MAX_DEPTH = 64;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("`([^`]*)`|([\\p{L}_][\\p{L}\\p{N}_]*)");

  private static final Map<String, DoubleUnaryOperator> UNARY =
      Map.ofEntries(
          Map.entry("sin", Math::sin),
          Map.entry("cos", Math::cos),
          Map.entry("tan", Math::tan),
          Map.entry("asin", Math::asin),
          Map.entry("acos", Math::acos),
          Map.entry("atan", Math::atan),
          Map.entry("sinh", Math::sinh),
          Map.entry("cosh", Math::cosh),
          Map.entry("tanh", Math::tanh),
          Map.entry("exp", Math::exp),
          Map.entry("log", Math::log),
          Map.entry("ln", Math::log),
          Map.entry("log10", Math::log10),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("abs", Math::abs),
          Map.entry("sign", Math::signum),
          Map.entry("step", a -> a < 0 ? 0 : a >= 0 ? 1 : Double.NaN),
          Map.entry("floor", Math::floor),
          Map.entry("ceil", Math::ceil));

  private static final Map<String, DoubleBinaryOperator> BINARY =
      Map.of(
          "min",
          Math::min,
          "max",
          Math::max,
          "pow",
          Math::pow,
          "atan2",
          Math::atan2,
          "mod",
          (a, b) -> a - b * Math.floor(a / b),
          "wrap",
          Math::IEEEremainder);

  @FunctionalInterface
  interface Expression {
    double value(double t, double[] x);
  }

  record Constant(double number) implements Expression {
    @Override
    public double value(double t, double[] x) {
      return number;
    }
  }

  private final String text;
  private final List<String> states;
  private final Map<String, Double> parameters;
  private final double period;

  /** The functions with states, each after those that its arguments hold. */
  private final List<LawBlock> blocks = new ArrayList<>();

  private int at;
  private int depth;
  private boolean usesTime;

  ExpressionParser(
      String text, List<String> states, Map<String, Double> parameters, double period) {
    if (text.length() > MAX_LENGTH) {
      throw new InvalidInputException(
          "the law has " + text.length() + " characters; the limit is " + MAX_LENGTH);
    }
    for (String name : parameters.keySet()) {
      if (states.contains(name) || name.equals("t")) {
        throw new InvalidInputException(
            "the parameter '" + name + "' has the name of a state or of time; choose another");
      }
    }
    this.text = text.replace('\u2212', '-');
    this.states = states;
    this.parameters = parameters;
    this.period = period;
  }

  List<Expression> parse() {
    List<Expression> parts = new ArrayList<>();
    while (!atEnd()) {
      parts.add(sum());
      if (!take(";") && !atEnd()) {
        throw error("expected an operator, or ';' between inputs");
      }
    }
    return parts;
  }

  boolean usesTime() {
    return usesTime;
  }

  List<LawBlock> blocks() {
    return List.copyOf(blocks);
  }

  /** Returns how many values the expressions read: the readings, and then the blocks' states. */
  int valueCount() {
    return blocks.isEmpty() ? states.size() : blocks.get(blocks.size() - 1).end;
  }

  private Expression sum() {
    Expression result = product();
    for (boolean plus = take("+"); plus || take("-"); plus = take("+")) {
      result = combine(plus ? Double::sum : (a, b) -> a - b, result, product());
    }
    return result;
  }

  private Expression product() {
    int before = blocks.size();
    Expression result = signed();
    boolean zero = isZero(result);
    for (boolean times = take("*"); times || take("/"); times = take("*")) {
      Expression factor = signed();
      zero |= times && isZero(factor);
      result = combine(times ? (a, b) -> a * b : (a, b) -> a / b, result, factor);
    }
    if (zero && blocks.size() > before) {
      // An integral that a sweep gives no gain would wind for ever, and leave no equilibrium.
      blocks.subList(before, blocks.size()).clear();
      return new Constant(0);
    }
    return result;
  }

  private static boolean isZero(Expression expression) {
    return expression instanceof Constant constant && constant.number == 0;
  }

  private Expression signed() {
    if (++depth > MAX_DEPTH) {
      throw error("it is nested more than " + MAX_DEPTH + " deep");
    }
    Expression result;
    if (take("-")) {
      result = apply(a -> -a, signed());
    } else if (take("+")) {
      result = signed();
    } else {
      Expression base = atom();
      result = take("^") || take("**") ? combine(Math::pow, base, signed()) : base;
    }
    depth--;
    return result;
  }

  private Expression atom() {
    if (take("(")) {
      Expression inner = sum();
      expect(")");
      return inner;
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      return constant(Double.parseDouble(number.group()));
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw error("expected a number, a name or '('");
    }
    at = name.end();
    String word = name.group(1) != null ? name.group(1) : name.group(2);
    return take("(") ? call(word, name.start()) : variable(word, name.start());
  }

  private Expression call(String name, int start) {
    DoubleUnaryOperator unary = UNARY.get(name);
    DoubleBinaryOperator binary = BINARY.get(name);
    Expression result;
    if (unary != null) {
      result = apply(unary, sum());
    } else if (binary != null) {
      result = sum();
      expect(",");
      do {
        result = combine(binary, result, sum());
      } while ((name.equals("min") || name.equals("max")) && take(","));
    } else if (LawBlock.NAMES.contains(name)) {
      result = block(name, start);
    } else {
      at = start;
      throw error(
          "'"
              + name
              + "' is not a function; they are "
              + Stream.of(UNARY.keySet(), BINARY.keySet(), LawBlock.NAMES)
                  .flatMap(Collection::stream)
                  .sorted()
                  .collect(Collectors.joining(", ")));
    }
    expect(")");
    return result;
  }

  private Expression block(String name, int start) {
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (take(","));
    try {
      LawBlock block = LawBlock.of(name, arguments, period, valueCount());
      blocks.add(block);
      return block;
    } catch (InvalidInputException e) {
      at = start;
      throw error(String.valueOf(e.getMessage()));
    }
  }

  private Expression variable(String name, int start) {
    if (states.contains(name)) {
      return state(states.indexOf(name));
    }
    Double parameter = parameters.get(name);
    if (parameter != null) {
      return constant(parameter);
    }
    if (name.equals("t")) {
      usesTime = true;
      return (t, x) -> t;
    }
    if (name.equals("pi")) {
      return constant(Math.PI);
    }
    int[] alike =
        IntStream.range(0, states.size())
            .filter(i -> Columns.bare(states.get(i)).equals(Columns.bare(name)))
            .toArray();
    int[] found =
        alike.length > 0
            ? alike
            : IntStream.range(0, states.size())
                .filter(
                    i ->
                        name.equals("x" + (i + 1))
                            && states.stream().noneMatch(s -> s.matches("x\\d+")))
                .toArray();
    if (found.length != 1) {
      at = start;
      throw error(
          "'"
              + name
              + "' is not a state or output that a law can read; they are "
              + String.join(", ", states));
    }
    return state(found[0]);
  }

  private static Expression state(int index) {
    return (t, x) -> x[index];
  }

  private static Expression constant(double value) {
    return new Constant(value);
  }

  private static Expression apply(DoubleUnaryOperator function, Expression a) {
    return a instanceof Constant known
        ? constant(function.applyAsDouble(known.number))
        : (t, x) -> function.applyAsDouble(a.value(t, x));
  }

  private static Expression combine(DoubleBinaryOperator operator, Expression a, Expression b) {
    return a instanceof Constant left && b instanceof Constant right
        ? constant(operator.applyAsDouble(left.number, right.number))
        : (t, x) -> operator.applyAsDouble(a.value(t, x), b.value(t, x));
  }

  /** Moves past any spaces. */
  private boolean atEnd() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at == text.length();
  }

  private boolean take(String symbol) {
    boolean found = !atEnd() && text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!take(symbol)) {
      throw error("expected '" + symbol + "'");
    }
  }

  private InvalidInputException error(String problem) {
    return new InvalidInputException(
        "cannot read the law '"
            + (text.length() > 80 ? text.substring(0, 80) + "..." : text)
            + "' at character "
            + (at + 1)
            + ": "
            + problem);
  }
}
