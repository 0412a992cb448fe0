package org.clmd.io.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.ComposedKernel;
import org.clmd.api.DotProductKernel;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;

/** A kernel as an expression in s0, s1, ...: the squared distances or dot products of its parts. */
final class Formula implements ComposedKernel.Interpreter<String>, Profile.Interpreter<String> {
  /** How a language spells the element-wise product, a power, and its library of functions. */
  record Syntax(String times, String power, String prefix) {}

  /**
   * One of s0, s1, ...: the sum over some coordinates of weight · (z − centre)², or of weight · z ·
   * centre. No coordinates stand for all of them, unweighted.
   */
  record Argument(String name, boolean radial, List<Integer> coordinates, List<Double> weights) {}

  final List<Argument> arguments = new ArrayList<>();
  final String expression;
  private final Syntax syntax;
  private String part = "";

  Formula(Kernel kernel, Syntax syntax) {
    this.syntax = syntax;
    expression =
        kernel instanceof ComposedKernel composed ? composed.interpret(this) : whole(kernel);
  }

  static InvalidInputException refusal(String kernel, String need) {
    return new InvalidInputException(
        "the kernel " + kernel + " cannot be exported: " + need + "; fit with a built-in kernel");
  }

  @Override
  public String whole(Kernel kernel) {
    return on(kernel, new int[0], new double[0]);
  }

  @Override
  public String on(Kernel kernel, int[] coordinates, double[] lengths) {
    part = kernel.spec().map(Spec::toString).orElse("custom");
    Profile profile;
    if (kernel instanceof RadialKernel radial) {
      profile = radial.profile();
    } else if (kernel instanceof DotProductKernel dot) {
      profile = dot.profile();
    } else {
      throw refusal(part, "it is Java code, not the profile of a RadialKernel or DotProductKernel");
    }
    arguments.add(
        new Argument(
            "s" + arguments.size(),
            kernel instanceof RadialKernel,
            Arrays.stream(coordinates).boxed().toList(),
            Arrays.stream(lengths).mapToObj(length -> 1 / (length * length)).toList()));
    return profile.interpret(this);
  }

  @Override
  public String argument() {
    return arguments.get(arguments.size() - 1).name;
  }

  @Override
  public String scaled(String a, double scale) {
    return affine(a, scale, 0);
  }

  @Override
  public String affine(String a, double scale, double shift) {
    return "(" + (scale == 1 ? "" : scale + " * ") + a + (shift == 0 ? "" : " + " + shift) + ")";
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
    throw refusal(part, "its profile maps through Java code");
  }
}
