package org.clmd.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The text of a {@link Spec}, alone or in a formula. */
final class Formulas {
  /** How a spec joins its parts, from the loosest binding to the tightest. */
  enum Operation {
    SUM("sum"),
    PRODUCT("product"),
    SCALED("scaled"),
    ON("on");

    final String key;

    Operation(String key) {
      this.key = key;
    }

    static Operation of(String key) {
      return Stream.of(values())
          .filter(operation -> operation.key.equals(key))
          .findFirst()
          .orElseThrow(() -> new InvalidInputException("'" + key + "' takes no parts"));
    }

    boolean takes(List<Double> numbers, int parts) {
      return switch (this) {
        case SUM, PRODUCT -> parts == 2 && numbers.isEmpty();
        case SCALED -> parts == 1 && numbers.size() == 1;
        case ON -> parts == 1 && !numbers.isEmpty() && numbers.size() % 2 == 0;
      };
    }
  }

  /** Far more than anyone writes, and far less than would overflow the stack. */
  private static final int MAX_OPERATORS = 256;

  /** Brackets, and signs that are not a number's own. */
  private static final Pattern OPERATOR =
      Pattern.compile("[*()\\[\\]]|(?<![:,/]\\s{0,9}|[0-9.][eEpP](?=\\+[0-9]))\\+");

  private Formulas() {}

  static Spec parse(String text) {
    if (OPERATOR.matcher(text).results().count() > MAX_OPERATORS) {
      throw new InvalidInputException(
          "a formula of kernels has at most " + MAX_OPERATORS + " signs and brackets");
    }
    try {
      return read(text.strip());
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "cannot read the parameters in '"
              + text
              + "'; write numbers separated by commas, as in gaussian:2.5",
          e);
    }
  }

  private static Spec read(String text) {
    int plus = lastOutside(text, '+');
    if (plus >= 0) {
      return join(Operation.SUM, List.of(), before(text, plus), after(text, plus));
    }
    int star = lastOutside(text, '*');
    if (star >= 0) {
      String a = before(text, star);
      String b = after(text, star);
      if (isNumber(a) || isNumber(b)) {
        return join(
            Operation.SCALED, List.of(Double.valueOf(isNumber(a) ? a : b)), isNumber(a) ? b : a);
      }
      return join(Operation.PRODUCT, List.of(), a, b);
    }
    if (text.endsWith("]") && text.contains("[")) {
      int open = text.lastIndexOf('[');
      return join(
          Operation.ON,
          coordinates(text.substring(open + 1, text.length() - 1)),
          before(text, open));
    }
    if (text.startsWith("(") && text.endsWith(")")) {
      return read(text.substring(1, text.length() - 1).strip());
    }
    String[] parts = text.split(":", 2);
    return new Spec(
        parts[0].strip().toLowerCase(Locale.ROOT),
        parts.length == 1
            ? List.of()
            : Stream.of(parts[1].split(",", -1)).map(Double::valueOf).toList());
  }

  private static Spec join(Operation operation, List<Double> numbers, String... parts) {
    return new Spec(operation.key, numbers, Stream.of(parts).map(Formulas::read).toList());
  }

  private static String before(String text, int at) {
    return text.substring(0, at).strip();
  }

  private static String after(String text, int at) {
    return text.substring(at + 1).strip();
  }

  private static boolean isNumber(String text) {
    return text.matches("[-0-9.][-+0-9.eE]*");
  }

  /** Returns where a sign last stands outside all brackets, or −1. */
  private static int lastOutside(String text, char sign) {
    int depth = 0;
    int last = -1;
    for (Matcher found = OPERATOR.matcher(text); found.find(); ) {
      char c = text.charAt(found.start());
      if (c == '(' || c == '[') {
        depth++;
      } else if (c == ')' || c == ']') {
        depth--;
      } else if (c == sign && depth == 0) {
        last = found.start();
      }
    }
    if (depth != 0) {
      throw new InvalidInputException("the brackets of '" + text + "' do not match");
    }
    return last;
  }

  /** Reads {@code 1,3/0.5} as pairs of a coordinate and its length. */
  private static List<Double> coordinates(String text) {
    List<Double> numbers = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      String[] halves = item.split("/", 2);
      if (!halves[0].strip().matches("[1-9][0-9]{0,8}")) {
        throw new InvalidInputException(
            "cannot read the coordinates [" + text + "]; count them from 1, as in gaussian:2[1,3]");
      }
      numbers.add(Double.valueOf(halves[0]));
      numbers.add(halves.length == 1 ? 1 : Double.parseDouble(halves[1]));
    }
    return numbers;
  }

  static String print(Spec spec) {
    List<Double> p = spec.parameters();
    if (spec.parts().isEmpty()) {
      return p.isEmpty()
          ? spec.name()
          : p.stream().map(Formulas::print).collect(Collectors.joining(",", spec.name() + ":", ""));
    }
    return switch (Operation.of(spec.name())) {
      case SUM -> print(spec, 0, Operation.SUM) + "+" + print(spec, 1, Operation.PRODUCT);
      case PRODUCT -> print(spec, 0, Operation.PRODUCT) + "*" + print(spec, 1, Operation.ON);
      case SCALED -> print(p.get(0)) + "*" + print(spec, 0, Operation.ON);
      case ON ->
          IntStream.range(0, p.size() / 2)
              .mapToObj(
                  i ->
                      p.get(2 * i).intValue()
                          + (p.get(2 * i + 1) == 1 ? "" : "/" + print(p.get(2 * i + 1))))
              .collect(Collectors.joining(",", print(spec, 0, Operation.ON) + "[", "]"));
    };
  }

  /** Prints a part, in brackets if it binds more loosely than the given operation. */
  private static String print(Spec spec, int index, Operation loosest) {
    Spec part = spec.parts().get(index);
    return part.parts().isEmpty() || Operation.of(part.name()).compareTo(loosest) >= 0
        ? print(part)
        : "(" + print(part) + ")";
  }

  private static String print(Double number) {
    return number.toString().replaceFirst("\\.0$", "");
  }
}
