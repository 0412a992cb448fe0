package org.clmd.core.model;

import java.util.Random;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Dense;

/** The coverage of a known plant: everywhere, with sizes and samples from any ranges it states. */
final class Everywhere implements Coverage {
  private static final int SAMPLES = 512;

  private final double[] lower;
  private final double[] upper;
  private final double[] inputLower;
  private final double[] inputUpper;

  Everywhere(double[] lower, double[] upper, double[] inputLower, double[] inputUpper) {
    this.lower = lower;
    this.upper = upper;
    this.inputLower = inputLower;
    this.inputUpper = inputUpper;
  }

  static Everywhere of(Signals signals) {
    int n = signals.stateCount();
    int m = signals.inputCount();
    return new Everywhere(
        Dense.tabulate(n, i -> Double.NEGATIVE_INFINITY),
        Dense.tabulate(n, i -> Double.POSITIVE_INFINITY),
        Dense.tabulate(m, j -> -1),
        Dense.tabulate(m, j -> 1));
  }

  Everywhere withStates(double[] least, double[] greatest) {
    return new Everywhere(least.clone(), greatest.clone(), inputLower, inputUpper);
  }

  Everywhere withInputs(double[] least, double[] greatest) {
    return new Everywhere(lower, upper, least.clone(), greatest.clone());
  }

  boolean sized() {
    return Double.isFinite(lower[0]);
  }

  @Override
  public boolean contains(double[] x) {
    return true;
  }

  @Override
  public double[] lower() {
    return lower.clone();
  }

  @Override
  public double[] upper() {
    return upper.clone();
  }

  @Override
  public double[] scales() {
    return Dense.tabulate(lower.length, i -> sized() ? (upper[i] - lower[i]) / 2 : 1);
  }

  @Override
  public double[] inputScales() {
    return Dense.tabulate(inputLower.length, j -> (inputUpper[j] - inputLower[j]) / 2);
  }

  @Override
  public double[][] samples() {
    return fill(lower, upper, 0);
  }

  @Override
  public double[][] inputSamples() {
    return fill(inputLower, inputUpper, 1);
  }

  /** Fills a box with seeded points, the first at its centre. */
  private double[][] fill(double[] least, double[] greatest, long seed) {
    Random random = new Random(seed);
    return Dense.tabulate(
            sized() ? SAMPLES : 0,
            least.length,
            (k, i) -> least[i] + (k == 0 ? 0.5 : random.nextDouble()) * (greatest[i] - least[i]))
        .toArray();
  }
}
