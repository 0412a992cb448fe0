package org.clmd.api;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A provider's name and parameters, written {@code name} or {@code name:1,2.5}. It is all that a
 * model file or a command line says about a plug-in.
 *
 * @param name lower-case letters, digits and hyphens
 * @param parameters finite numbers
 */
public record Spec(String name, List<Double> parameters) {
  /**
   * Checks and copies the parts.
   *
   * @throws InvalidInputException if the name or a parameter is malformed
   */
  public Spec {
    parameters = List.copyOf(parameters);
    if (!name.matches("[a-z][a-z0-9-]*")) {
      throw new InvalidInputException(
          "'" + name + "' is not a plug-in name; use lower-case letters, digits and hyphens");
    }
    if (!parameters.stream().allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "the parameters of " + name + " must be finite, not " + parameters);
    }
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
    String[] parts = text.split(":", 2);
    String name = parts[0].strip().toLowerCase(Locale.ROOT);
    try {
      return new Spec(
          name,
          parts.length == 1
              ? List.of()
              : Stream.of(parts[1].split(",", -1)).map(Double::valueOf).toList());
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "cannot read the parameters in '"
              + text
              + "'; write numbers separated by commas, as in gaussian:2.5",
          e);
    }
  }

  @Override
  public String toString() {
    return parameters.isEmpty()
        ? name
        : parameters.stream()
            .map(p -> p.toString().replaceFirst("\\.0$", ""))
            .collect(Collectors.joining(",", name + ":", ""));
  }
}
