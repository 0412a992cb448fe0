package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.NoiseModel;
import org.clmd.core.model.Plant;

/**
 * A plant with a constant disturbance d for each output, as further states: dx/dt = f(x, u) + E d
 * and y = h(x, u) + F d. Each d counts in typical sizes. It acts where an input does if it can, as
 * loads do, or else on an output, or else on a state; the outputs at rest must tell them all apart.
 */
final class DisturbedPlant implements Plant {
  /** The unsteady part of each disturbance, held for a period, that the estimator expects. */
  private static final double UNSTEADY = 0.03;

  /** A direction that differs by less than this share from those before it cannot be told apart. */
  private static final double DISTINCT = 1e-2;

  private final Plant plant;
  private final int n;
  private final Signals signals;
  private final Matrix onRates;
  private final Matrix onOutputs;
  private final NoiseModel noise;
  private final Coverage coverage;

  DisturbedPlant(MpcDesign design) {
    plant = design.sizes.plant;
    n = plant.signals().stateCount();
    int p = plant.outputs().size();
    Matrix directions =
        design.disturbanceTime < Double.POSITIVE_INFINITY
            ? directions(design, p)
            : Matrix.zeros(0, n + p);
    int count = directions.rows();
    double[] states = design.problem.knots().units();
    double[] outputs = design.problem.readings().units();
    onRates =
        Dense.tabulate(n, count, (i, k) -> directions.get(k, i) * design.rates[i] * states[i]);
    onOutputs = Dense.tabulate(p, count, (i, k) -> directions.get(k, n + i) * outputs[i]);
    signals = Signals.of(n + count, plant.signals().inputCount());
    noise = noise(design, count);
    coverage = new Widened(design.sizes, count);
  }

  /** Returns [E; F]ᵀ in usual rates and typical outputs, such that [A E; C F] has full rank. */
  private Matrix directions(MpcDesign design, int p) {
    StateSpace linear = design.linear;
    Matrix all = Linear.blocks(linear.a(), linear.b(), linear.c(), linear.d());
    double[][] columns =
        Dense.tabulate(
                all.columns(), n + p, (c, i) -> all.get(i, c) / (i < n ? design.rates[i] : 1))
            .toArray();
    List<double[]> basis = new ArrayList<>();
    Arrays.stream(columns, 0, n).forEach(column -> extend(basis, column, 1e-9));
    Matrix identity = Dense.identity(n + p);
    List<double[]> candidates = new ArrayList<>(Arrays.asList(columns).subList(n, columns.length));
    IntStream.range(0, n + p).forEach(i -> candidates.add(identity.row((n + i) % (n + p))));
    List<double[]> chosen = new ArrayList<>();
    for (double[] candidate : candidates) {
      if (chosen.size() < p && extend(basis, candidate, DISTINCT)) {
        chosen.add(candidate);
      }
    }
    return Linear.of(chosen.toArray(double[][]::new), n + p);
  }

  /** Adds what is new in a vector to an orthonormal basis, if that is over a share of it. */
  private static boolean extend(List<double[]> basis, double[] vector, double share) {
    double[] rest = vector;
    for (double[] known : basis) {
      rest = Linear.sum(rest, -Dense.dot(rest, known), known);
    }
    double length = Linear.norm(rest);
    return length > share * Math.max(DISTINCT, Linear.norm(vector))
        && basis.add(Linear.sum(new double[rest.length], 1 / length, rest));
  }

  /**
   * A Kalman filter follows a random walk in white noise with a time constant that is the ratio of
   * their sizes. So each disturbance has both parts, in the ratio that gives the time asked for.
   */
  private NoiseModel noise(MpcDesign design, int count) {
    KalmanFilter own = new KalmanFilter(design.sizes);
    double variance = UNSTEADY * UNSTEADY;
    double density = variance * design.choices.period;
    Matrix identity = Dense.identity(count);
    return new NoiseModel(
        Linear.blockDiagonal(
                Linear.sum(own.process, density, Linear.congruence(onRates, identity)),
                Linear.scaled(density / Math.pow(design.disturbanceTime, 2), identity))
            .toArray(),
        Linear.sum(own.sensors, variance, Linear.congruence(onOutputs, identity)).toArray());
  }

  /** Returns what the disturbances in a state add to a rate. */
  double push(int i, double[] state) {
    return effect(onRates, i, state);
  }

  /** Returns what they add to an output. */
  double bias(int i, double[] state) {
    return effect(onOutputs, i, state);
  }

  private double effect(Matrix directions, int i, double[] state) {
    double sum = 0;
    for (int k = 0; k < directions.columns(); k++) {
      sum += directions.get(i, k) * state[n + k];
    }
    return sum;
  }

  @Override
  public Signals signals() {
    return signals;
  }

  @Override
  public void field(double[] x, double[] u, double[] rate) {
    double[] own = plant.field(Arrays.copyOf(x, n), u);
    Arrays.setAll(rate, i -> i < n ? own[i] + push(i, x) : 0);
  }

  @Override
  public Linearization linearize(double[] x, double[] u) {
    Linearization own = plant.linearize(Arrays.copyOf(x, n), u);
    int count = onRates.columns();
    return new Linearization(
        Linear.above(Linear.beside(Matrix.of(own.a()), onRates), Matrix.zeros(count, n + count))
            .toArray(),
        Linear.above(Matrix.of(own.b()), Matrix.zeros(count, u.length)).toArray());
  }

  @Override
  public List<String> outputs() {
    return plant.outputs();
  }

  @Override
  public void output(double[] x, double[] u, double[] y) {
    plant.output(Arrays.copyOf(x, n), u, y);
    Arrays.setAll(y, i -> y[i] + bias(i, x));
  }

  @Override
  public boolean hidesStates() {
    return true;
  }

  @Override
  public double[] delays() {
    return plant.delays();
  }

  @Override
  public Optional<NoiseModel> noise() {
    return Optional.of(noise);
  }

  @Override
  public Coverage coverage() {
    return coverage;
  }

  /** The plant's sizes and samples, with disturbances of the unsteady size either way. */
  private record Widened(Sizes sizes, int count) implements Coverage {
    private double[] with(double[] own, double value) {
      return Linear.join(own, Dense.tabulate(count, k -> value));
    }

    @Override
    public boolean contains(double[] x) {
      return true;
    }

    @Override
    public double[] lower() {
      return with(sizes.plant.coverage().lower(), -1);
    }

    @Override
    public double[] upper() {
      return with(sizes.plant.coverage().upper(), 1);
    }

    @Override
    public double[] scales() {
      return with(sizes.states, 1);
    }

    @Override
    public double[] inputScales() {
      return sizes.inputs.clone();
    }

    @Override
    public double[][] samples() {
      Random random = new Random(0);
      return Arrays.stream(sizes.samples)
          .map(
              x ->
                  Linear.join(
                      x, Dense.tabulate(count, k -> random.nextBoolean() ? UNSTEADY : -UNSTEADY)))
          .toArray(double[][]::new);
    }

    @Override
    public double[][] inputSamples() {
      return sizes.inputSamples;
    }
  }
}
