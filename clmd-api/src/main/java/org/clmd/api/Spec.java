package org.clmd.api;

import java.util.Arrays;
import java.util.List;

/**
 * A provider's name and parameters, written {@code name} or {@code name:1,2.5}. It is all that a
 * model file or a command line says about a plug-in.
 *
 * <p>A {@link ComposedKernel}'s spec is a formula, such as {@code 2*gaussian:1[1,3/0.5]+linear:1}:
 * square brackets choose coordinates, counted from 1, and may divide each by a length.
 *
 * @param name lower-case letters, digits and hyphens
 * @param parameters finite numbers
 * @param parts the specs that a formula joins, or none; since 1.1.0
 */
public record Spec(String name, List<Double> parameters, List<Spec> parts) {
  /**
   * Checks and copies the parts.
   *
   * @throws InvalidInputException if the name or a parameter is malformed
   */
  public Spec {
    parameters = List.copyOf(parameters);
    parts = List.copyOf(parts);
    if (!name.matches("[a-z][a-z0-9-]*")) {
      throw new InvalidInputException(
          "'" + name + "' is not a plug-in name; use lower-case letters, digits and hyphens");
    }
    if (!parameters.stream().allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "the parameters of " + name + " must be finite, not " + parameters);
    }
    if (!parts.isEmpty() && !Formulas.Operation.of(name).takes(parameters, parts.size())) {
      throw new InvalidInputException("'" + name + "' cannot join " + parts + " by " + parameters);
    }
  }

  /**
   * Makes the spec of one plug-in.
   *
   * @throws InvalidInputException if the name or a parameter is malformed
   */
  public Spec(String name, List<Double> parameters) {
    this(name, parameters, List.of());
  }

  /** Returns the spec with this name and these parameters. */
  public static Spec of(String name, double... parameters) {
    return new Spec(name, Arrays.stream(parameters).boxed().toList());
  }

  /**
   * Reads what {@link #toString} writes.
   *
   * @throws InvalidInputException if the text is malformed
   */
  public static Spec parse(String text) {
    return Formulas.parse(text);
  }

  @Override
  public String toString() {
    return Formulas.print(this);
  }
}
