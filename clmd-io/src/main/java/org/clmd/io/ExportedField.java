package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.DotProductKernel;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Model;

/** A model's [f g] as the parts that every exporter prints. */
final class ExportedField {
  final int n;
  final int m;
  final Expansion expansion;
  private final Model model;

  /** How a language spells what differs: the element-wise product, and a power. */
  record Syntax(String times, String power, String prefix) {}

  ExportedField(Model model) {
    this.model = model;
    n = model.signals().stateCount();
    m = model.signals().inputCount();
    if (!(FittedModel.of(model).columns() instanceof Expansion columns)) {
      throw refusal(
          model.summary().getOrDefault("control kernel", "").split(";", -1)[0],
          "a vector kernel needs terms()");
    }
    expansion = columns;
  }

  private static InvalidInputException refusal(String kernel, String need) {
    return new InvalidInputException(
        "the kernel " + kernel + " cannot be exported: " + need + "; fit with a built-in kernel");
  }

  /**
   * Returns the comment at the top. Of users' text it keeps only what no language gives a meaning.
   */
  String comment(String mark) {
    return Stream.of(
            "dx = f(x) + g(x) u, learned by clmd (" + model.method() + ").",
            "x: " + names(model.signals().states()),
            "u: " + names(model.signals().inputs()),
            "The data cover x from "
                + list(model.coverage().lower(), ", ")
                + " to "
                + list(model.coverage().upper(), ", ")
                + ".")
        .map(line -> mark + " " + line + "\n")
        .collect(Collectors.joining());
  }

  private static String names(List<String> names) {
    return names.stream()
        .map(name -> name.replaceAll("[^A-Za-z0-9_ ()\\[\\].+-]", "_"))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  static String list(double[] values, String separator) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(separator));
  }

  static boolean isRadial(Expansion.Term term) {
    return term.kernel() instanceof RadialKernel;
  }

  /** Returns the term's kernel as an expression in s. */
  static String formula(Expansion.Term term, Syntax syntax) {
    String name = term.kernel().spec().map(Spec::toString).orElse("custom");
    Profile profile;
    if (term.kernel() instanceof RadialKernel radial) {
      profile = radial.profile();
    } else if (term.kernel() instanceof DotProductKernel dot) {
      profile = dot.profile();
    } else {
      throw refusal(name, "it is Java code, not the profile of a RadialKernel or DotProductKernel");
    }
    return profile.interpret(
        new Profile.Interpreter<String>() {
          @Override
          public String argument() {
            return "s";
          }

          @Override
          public String affine(String a, double scale, double shift) {
            return "("
                + (scale == 1 ? "" : scale + " * ")
                + a
                + (shift == 0 ? "" : " + " + shift)
                + ")";
          }

          @Override
          public String sum(String a, String b) {
            return "(" + a + " + " + b + ")";
          }

          @Override
          public String product(String a, String b) {
            return "(" + a + " " + syntax.times + " " + b + ")";
          }

          @Override
          public String exp(String a) {
            return syntax.prefix + "exp(" + a + ")";
          }

          @Override
          public String power(String a, double exponent) {
            return syntax.prefix
                + (exponent == 0.5 ? "sqrt(" + a : syntax.power + "(" + a + ", " + exponent)
                + ")";
          }

          @Override
          public String map(String a, DoubleUnaryOperator function) {
            throw refusal(name, "its profile maps through Java code");
          }
        });
  }
}
