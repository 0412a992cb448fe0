package org.clmd.cli.internal.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Plant;

/** The middle of a model's data, about which the report draws. */
public final class Centre {
  private final Coverage coverage;
  private final double[][] inputs;

  public Centre(Plant plant) {
    coverage = plant.coverage();
    inputs = coverage.inputSamples();
  }

  /** Returns the recorded state that is farther from the middle than this share of the others. */
  public double[] state(double share) {
    double[] lower = coverage.lower();
    double[] upper = coverage.upper();
    double[] scales = coverage.scales();
    ToDoubleFunction<double[]> distance =
        x ->
            IntStream.range(0, x.length)
                .mapToDouble(i -> Math.pow((x[i] - (lower[i] + upper[i]) / 2) / scales[i], 2))
                .sum();
    List<double[]> sorted =
        Stream.of(coverage.samples()).sorted(Comparator.comparingDouble(distance)).toList();
    return sorted.get((int) (share * sorted.size()));
  }

  /** Returns 0 for each input that was recorded near it, and else a round value mid-range. */
  public double[] input() {
    return IntStream.range(0, coverage.inputScales().length)
        .mapToDouble(
            j -> {
              double middle = (least(j) + greatest(j)) / 2;
              double width = greatest(j) - least(j);
              if (Math.abs(middle) <= 0.6 * width || width == 0) {
                return width == 0 ? middle : 0;
              }
              int decimals = 1 - (int) Math.floor(Math.log10(width));
              return new BigDecimal(middle)
                  .setScale(decimals, RoundingMode.HALF_EVEN)
                  .doubleValue();
            })
        .toArray();
  }

  /**
   * Returns the ends of a state's range; for an angle that went right round, half a turn each way.
   */
  static double[] extent(Plant plant, int i) {
    double lower = plant.coverage().lower()[i];
    double upper = plant.coverage().upper()[i];
    double turn = plant.periods()[i];
    return turn > 0 && upper - lower > turn
        ? new double[] {-turn / 2, turn / 2}
        : new double[] {lower, upper};
  }

  double least(int j) {
    return Stream.of(inputs).mapToDouble(u -> u[j]).min().orElseThrow();
  }

  double greatest(int j) {
    return Stream.of(inputs).mapToDouble(u -> u[j]).max().orElseThrow();
  }
}
