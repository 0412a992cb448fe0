package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.model.Prediction;

/**
 * How one law did in a {@link Comparison}. Its four measures are infinite if it did not complete.
 */
public final class Performance {
  private static final double SETTLED = 0.02;

  /** A start nearer the target than this share of the later swing is on it. */
  private static final double ON_TARGET = 0.01;

  private final int index;
  private final Optional<String> failure;
  private final boolean leavesData;
  private final double cost;
  private final double settlingTime;
  private final double overshoot;
  private final double peakInput;
  private final Lazy<Optional<Equilibrium>> equilibrium;

  Performance(int index, String failure) {
    this.index = index;
    this.failure = Optional.of(failure);
    leavesData = false;
    equilibrium = new Lazy<>(Optional::empty);
    cost = Double.POSITIVE_INFINITY;
    settlingTime = Double.POSITIVE_INFINITY;
    overshoot = Double.POSITIVE_INFINITY;
    peakInput = Double.POSITIVE_INFINITY;
  }

  Performance(
      int index,
      Prediction path,
      Matrix errors,
      double[] q,
      double[] r,
      Supplier<Optional<Equilibrium>> rest) {
    equilibrium = new Lazy<>(rest);
    this.index = index;
    failure = path.reason();
    leavesData = path.warning().isPresent();
    List<double[]> inputs = IntStream.range(0, path.size()).mapToObj(path::input).toList();
    double[] distances = Dense.tabulate(path.size(), k -> weighted(errors.row(k), q));
    double unless = failure.isEmpty() ? 0 : Double.POSITIVE_INFINITY;
    cost =
        failure.isPresent()
            ? unless
            : Dense.dot(
                Plugins.quadrature("simpson").weights(path.times()),
                Dense.tabulate(path.size(), k -> distances[k] + weighted(inputs.get(k), r)));
    settlingTime = unless + settlingTime(path, distances);
    overshoot = unless + overshoot(errors);
    peakInput =
        unless + inputs.stream().flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
  }

  private static double weighted(double[] values, double[] weights) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> weights[i] * values[i] * values[i])
        .sum();
  }

  private static double settlingTime(Prediction path, double[] squares) {
    double band =
        SETTLED
            * SETTLED
            * (squares[0] > 0 ? squares[0] : Arrays.stream(squares).max().orElseThrow());
    int k = squares.length;
    while (k > 0 && squares[k - 1] <= band) {
      k--;
    }
    return k == squares.length ? Double.POSITIVE_INFINITY : path.time(k);
  }

  private static double overshoot(Matrix errors) {
    double worst = 0;
    for (double[] error : errors.transpose().toArray()) {
      // One that begins on its target, but for a model's rounding, has no side to pass it on.
      double swing = Arrays.stream(error).map(Math::abs).max().orElseThrow();
      for (int k = 0; Math.abs(error[0]) > ON_TARGET * swing && k < error.length; k++) {
        worst = Math.max(worst, -error[k] / error[0]);
      }
    }
    return worst;
  }

  /** Returns the law's place, from 0, in the list that was compared. */
  public int index() {
    return index;
  }

  /** Returns why the run stopped early, if it did. */
  public Optional<String> failure() {
    return failure;
  }

  /**
   * Returns whether the run left the region that the data cover, which makes its measures doubtful.
   */
  public boolean leavesData() {
    return leavesData;
  }

  /**
   * Returns the equilibrium that Newton's method finds from the end of the run, whose stability is
   * that of the sampled, delayed loop. A law of time or with no declared state has none.
   *
   * @since 1.1.0
   */
  public Optional<Equilibrium> equilibrium() {
    return equilibrium.get();
  }

  /** Returns ∫ Σ q_i (x_i − target_i)² + Σ r_j u_j² dt. */
  public double cost() {
    return cost;
  }

  /**
   * Returns when the q-weighted distance to the target last falls to 2% of its start; infinite if
   * never.
   */
  public double settlingTime() {
    return settlingTime;
  }

  /**
   * Returns how far any state passes its target, as a share of how far from it that state began.
   */
  public double overshoot() {
    return overshoot;
  }

  /** Returns the largest size of any input. */
  public double peakInput() {
    return peakInput;
  }
}
