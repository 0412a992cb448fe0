package org.clmd.core.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Plant;

/**
 * A state at which a plant rests, with the input that holds it. It is found from the plant's {@link
 * Plant#readings}, so that nobody has to know hidden coordinates.
 *
 * @since 1.1.0
 */
public final class RestPoint {
  /** In typical sizes: how far a point is moved when the model is sure that it cannot be held. */
  private static final double NEAR = 0.05;

  /** How far it is moved when the fault may be the model's. */
  private static final double FAR = 0.5;

  /** A rate this many times a model's own error is real, even if that error is understated. */
  private static final double SURE = 30;

  /** A move under this share of a typical size is not worth a word. */
  private static final double UNMOVED = 1e-3;

  private final double[] state;
  private final double[] input;
  private final double[] reading;
  private final Optional<String> warning;

  private RestPoint(Sizes sizes, double[] point, double[] wanted, boolean moved) {
    state = Arrays.copyOf(point, sizes.states.length);
    input = Arrays.copyOfRange(point, state.length, point.length);
    reading = sizes.plant.reading(state, input);
    warning =
        moved
            ? Optional.of(
                "no input holds the model at "
                    + Arrays.toString(wanted)
                    + ", so the point was moved to the nearest that can be held: "
                    + brief(reading))
            : Optional.empty();
  }

  /**
   * Returns the rest point with these readings. If the plant cannot be held there, within a model's
   * own error, it is the nearest that can be, with a {@link #warning}.
   *
   * @throws InvalidInputException if the readings are not as many as the plant's
   * @throws NumericalException if that is far away: over half a typical size, or over a twentieth
   *     where the model leaves no doubt
   */
  public static RestPoint near(Plant plant, double... readings) {
    Checks.values("the point", plant.readings(), readings);
    Sizes sizes = new Sizes(plant);
    Trim trim = new Trim(sizes, readings);
    List<double[]> seeds = trim.seeds();
    String cause = "";
    double limit = FAR;
    if (!plant.hidesStates()) {
      double[] best = seeds.get(0);
      double[] left = trim.excess(best);
      int worst =
          IntStream.range(0, left.length)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.abs(left[i])))
              .orElseThrow();
      if (Math.abs(left[worst]) <= 1) {
        return new RestPoint(sizes, best, readings, false);
      }
      limit = Math.abs(left[worst]) > SURE ? NEAR : FAR;
      double[] rate = plant.field(readings, Arrays.copyOfRange(best, readings.length, best.length));
      cause =
          ": "
              + plant.readings().get(worst)
              + " still changes at "
              + FittedModel.brief(rate[worst])
              + " under the best one";
    }
    Optional<double[]> nearest = trim.nearestRest(seeds);
    double distance = nearest.map(trim::distance).orElse(Double.POSITIVE_INFINITY);
    if (distance > limit) {
      throw new NumericalException(
          "no input holds the plant at "
              + Arrays.toString(readings)
              + cause
              + "; choose a point where it can rest"
              + nearest.map(point -> ", such as " + brief(trim.reading(point))).orElse(""));
    }
    return new RestPoint(
        sizes, nearest.orElseThrow(), readings, distance > UNMOVED || !plant.hidesStates());
  }

  /**
   * Returns the state from which to start a run with these readings. Hidden states are those at
   * rest, or as near to rest as the readings allow.
   *
   * @throws InvalidInputException if the readings are not as many as the plant's
   * @throws NumericalException if no state has them
   */
  public static double[] start(Plant plant, double... readings) {
    Checks.values("the start", plant.readings(), readings);
    if (!plant.hidesStates()) {
      return readings.clone();
    }
    Trim trim = new Trim(new Sizes(plant), readings);
    return trim.calmest(trim.seeds())
        .filter(point -> trim.distance(point) <= NEAR)
        .map(point -> Arrays.copyOf(point, plant.signals().stateCount()))
        .orElseThrow(
            () ->
                new NumericalException(
                    "no state of the model has the outputs "
                        + Arrays.toString(readings)
                        + "; start nearer the data, or from the end of a log"));
  }

  private static String brief(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Float.toString((float) value))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** Returns the state. */
  public double[] state() {
    return state.clone();
  }

  /** Returns the input that holds it. */
  public double[] input() {
    return input.clone();
  }

  /** Returns the readings there. */
  public double[] reading() {
    return reading.clone();
  }

  /** Returns a warning if this is not the point that was asked for. */
  public Optional<String> warning() {
    return warning;
  }
}
