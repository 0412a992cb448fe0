package org.clmd.command.internal;

import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.core.AutoEstimator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the automatic estimator may assume of the plant, beyond f(x) + g(x) u. */
final class PlantOptions {
  enum InputMap {
    AUTO,
    NONE
  }

  @Option(
      names = "--angle",
      paramLabel = "NAME",
      split = ColumnOptions.LIST,
      splitSynopsisLabel = ",",
      description = "auto: states that repeat every turn, in radians or degrees.")
  private List<String> angles = List.of();

  @Option(
      names = "--delay",
      paramLabel = "auto|T",
      split = ",",
      description =
          "auto: how late the inputs act, one time for each or for all; auto estimates them, as --measured does by default.")
  private List<String> delays = List.of();

  @Option(
      names = "--input-map",
      paramLabel = "auto|none",
      description =
          "auto: whether each input first passes through a learned curve. By default only --measured tries one.")
  private @Nullable InputMap inputMap;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "With --measured, the number of states, up to 40.")
  private @Nullable Integer order;

  boolean isEmpty() {
    return angles.isEmpty() && delays.isEmpty() && inputMap == null && order == null;
  }

  /** Takes whether the columns are outputs, and not the whole state. */
  AutoEstimator apply(AutoEstimator plain, boolean hidden) {
    if (order != null && !hidden) {
      throw new InvalidInputException(
          "--order is the number of hidden states; name the outputs with --measured");
    }
    AutoEstimator auto = plain.angles(angles.toArray(String[]::new));
    auto = !hidden ? auto : order == null ? auto.hiddenStates() : auto.hiddenStates(order);
    auto = inputMap == null ? auto : auto.inputCurves(inputMap == InputMap.AUTO);
    if (delays.isEmpty()) {
      return auto;
    }
    return delays.stream().allMatch("auto"::equalsIgnoreCase)
        ? auto.estimateDelays()
        : auto.delays(delays.stream().mapToDouble(this::time).toArray());
  }

  private double time(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "--delay is '" + String.join(",", delays) + "'; give auto, or a time for each input", e);
    }
  }
}
