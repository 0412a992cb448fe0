package org.clmd.core.control;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Plant;

/**
 * A plant's typical states, inputs, outputs and rates, against which small and large are judged.
 */
final class Sizes {
  /** Enough samples for a typical size, which need not be exact. */
  private static final int SAMPLES = 128;

  private static final long EVALUATIONS_PER_SPAN = 200;

  final Plant plant;

  /** The recorded states, and their inputs, one in each row. A known plant may have none. */
  final double[][] samples;

  final double[][] inputSamples;
  final double[] states;
  final double[] inputs;

  private final double[] periods;
  private final Lazy<double[]> outputs;

  Sizes(Plant plant) {
    this.plant = plant;
    Coverage coverage = plant.coverage();
    periods = plant.periods();
    samples = Arrays.stream(coverage.samples()).map(this::firstTurn).toArray(double[][]::new);
    inputSamples = coverage.inputSamples();
    // However often an angle turned in the data, it has no more than one turn to be in.
    double[] scales = coverage.scales();
    states =
        Dense.tabulate(
            scales.length, i -> periods[i] > 0 ? Math.min(scales[i], periods[i] / 2) : scales[i]);
    inputs = coverage.inputScales();
    outputs = new Lazy<>(this::findOutputs);
  }

  /** Gives a plant the sizes of another in the same coordinates. */
  Sizes(Plant plant, Sizes like) {
    this.plant = plant;
    samples = like.samples;
    inputSamples = like.inputSamples;
    states = like.states;
    inputs = like.inputs;
    periods = like.periods;
    outputs = like.outputs;
  }

  /**
   * Returns a state, which may have more after it, with each angle within about half a turn of 0.
   */
  double[] firstTurn(double[] x) {
    // The cut is a little past the half, so that upright is +π however it is rounded.
    return Dense.tabulate(
        x.length,
        i ->
            i < periods.length && periods[i] > 0
                ? x[i] - periods[i] * Math.floor(x[i] / periods[i] + 0.49)
                : x[i]);
  }

  /** Returns whether the sizes are the plant's own, and not merely ones. */
  boolean known() {
    return samples.length > 0;
  }

  /** Returns settings that call a run diverged this many typical sizes out, if those are known. */
  Integration integration(double tolerance, double bound) {
    Integration settings = Integration.defaults().tolerance(tolerance);
    return known() ? settings.bound(bound) : settings;
  }

  double[] meanState() {
    return mean(samples, states.length);
  }

  double[] meanInput() {
    return mean(inputSamples, inputs.length);
  }

  private static double[] mean(double[][] rows, int width) {
    return Dense.tabulate(
        width, i -> Arrays.stream(rows).mapToDouble(x -> x[i]).average().orElse(0));
  }

  /** Returns the covariance of the recorded states, widened a little so that it has full rank. */
  Matrix spread() {
    double[] mean = meanState();
    double floor = known() ? 1e-6 : 1;
    Matrix centred = Dense.tabulate(samples.length, mean.length, (k, i) -> samples[k][i] - mean[i]);
    return Linear.sum(
        Linear.diagonal(Dense.tabulate(mean.length, i -> floor * states[i] * states[i])),
        1.0 / Math.max(1, samples.length),
        Linear.product(centred.transpose(), centred));
  }

  /** Returns half the range of each output, or 1 if it has none. */
  double[] outputs() {
    return outputs.get();
  }

  private double[] findOutputs() {
    if (!plant.hidesStates()) {
      return Arrays.copyOf(states, plant.outputs().size());
    }
    double[][] values =
        some().mapToObj(k -> plant.output(samples[k], inputSamples[k])).toArray(double[][]::new);
    return Dense.tabulate(
        plant.outputs().size(),
        i -> {
          var range = Arrays.stream(values).mapToDouble(y -> y[i]).summaryStatistics();
          return range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / 2 : 1;
        });
  }

  double[] readings() {
    return plant.hidesStates() ? outputs() : states;
  }

  /** Returns for each reading a full turn, or 0 if it is no angle. */
  double[] turns() {
    return turns(plant);
  }

  static double[] turns(Plant plant) {
    return plant.hidesStates() ? new double[plant.outputs().size()] : plant.periods();
  }

  /** Returns a difference less its whole turns; a turn of 0 leaves it alone. */
  static double wrap(double difference, double turn) {
    return turn > 0 ? Math.IEEEremainder(difference, turn) : difference;
  }

  /**
   * Returns the largest difference of two states, in typical sizes. Either may have more after it.
   */
  double distance(double[] a, double[] b) {
    double most = 0;
    for (int i = 0; i < states.length; i++) {
      most = Math.max(most, Math.abs(wrap(a[i] - b[i], periods[i])) / states[i]);
    }
    return most;
  }

  double longestDelay() {
    return Arrays.stream(plant.delays()).max().orElse(0);
  }

  /** Returns into how many periods, or else shortest dead times, a run is cut. */
  double spans(Controller controller, double duration) {
    double delay =
        Arrays.stream(plant.delays()).filter(d -> d > 0).min().orElse(Double.POSITIVE_INFINITY);
    return duration / (controller.period() > 0 ? controller.period() : delay);
  }

  /** Returns the evaluations of the field that those cuts may cost. */
  long evaluations(Controller controller, double duration) {
    return EVALUATIONS_PER_SPAN * (long) Math.min(Integer.MAX_VALUE, spans(controller, duration));
  }

  private IntStream some() {
    int count = Math.min(SAMPLES, samples.length);
    return IntStream.range(0, count).map(k -> k * samples.length / count);
  }

  /**
   * Returns how fast each state usually moves: its RMS rate over the data under typical inputs, or
   * with no data the rate that typical steps away from x cause.
   */
  double[] rates(double[] x) {
    double[] squares = new double[states.length];
    double[] usual = meanInput();
    if (known()) {
      some().forEach(k -> addRates(samples[k], inputSamples[k], 1.0 / some().count(), squares));
    } else {
      Linearization linear = plant.linearize(x, usual);
      addRates(x, usual, 1, squares);
      double[][] a = linear.a();
      Arrays.setAll(squares, i -> squares[i] + Dense.dot(a[i], a[i]));
    }
    return Arrays.stream(squares).map(sum -> sum > 0 ? Math.sqrt(sum) : 1).toArray();
  }

  private void addRates(double[] x, double[] u, double weight, double[] squares) {
    double[] rate = plant.field(x, u);
    Arrays.setAll(squares, i -> squares[i] + weight * rate[i] * rate[i]);
    for (int j = 0; j < u.length; j++) {
      double[] nudged = u.clone();
      nudged[j] += inputs[j];
      double[] effect = Linear.sum(plant.field(x, nudged), -1, rate);
      Arrays.setAll(squares, i -> squares[i] + weight * effect[i] * effect[i]);
    }
  }

  /** Returns the time in which the liveliest state usually moves by its typical size. */
  double crossingTime(double[] x) {
    double[] rates = rates(x);
    return IntStream.range(0, x.length).mapToDouble(i -> states[i] / rates[i]).min().orElseThrow();
  }
}
