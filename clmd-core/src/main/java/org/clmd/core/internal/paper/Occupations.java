package org.clmd.core.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Quadrature;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.signal.CheckedRule;
import org.clmd.core.model.Feedback;

/**
 * Trajectories as the paper's methods see them: quadrature nodes with weights.
 *
 * @param plain the P states with their weights w, one group for each trajectory
 * @param controlled the same with the weights w · [1; u]
 */
public record Occupations(WeightedSamples plain, WeightedSamples controlled) {
  public static Occupations of(Trajectories data, Quadrature given) {
    Quadrature rule = CheckedRule.of(given);
    int n = data.signals().stateCount();
    int m = data.signals().inputCount();
    int count = Math.toIntExact(data.sampleCount());
    Matrix points = Matrix.zeros(count, n);
    Matrix weights = Matrix.zeros(count, m + 1);
    int[] starts = new int[data.size() + 1];
    double[] times = {};
    double[] w = {};
    for (int g = 0; g < data.size(); g++) {
      Trajectory run = data.get(g);
      int first = starts[g];
      starts[g + 1] = first + run.size();
      // Most data sets sample every trajectory at the same times.
      if (!Arrays.equals(times, run.times())) {
        times = run.times();
        w = rule.weights(run.times());
      }
      if (!Checks.finite(w)) {
        throw new NumericalException(
            "the quadrature rule gave no valid weights for trajectory "
                + run.name()
                + "; check its times");
      }
      for (int k = 0; k < run.size(); k++) {
        for (int i = 0; i < n; i++) {
          points.set(first + k, i, run.state(k, i));
        }
        weights.set(first + k, 0, w[k]);
        for (int j = 0; j < m && !data.signals().hold(); j++) {
          weights.set(first + k, j + 1, w[k] * run.input(k, j));
        }
      }
      if (data.signals().hold()) {
        addHeldInputs(run, rule, weights, first);
      }
    }
    return of(new WeightedSamples(points, weights, starts));
  }

  private static Occupations of(WeightedSamples controlled) {
    return new Occupations(
        controlled.withWeights(Dense.columns(controlled.weights(), 0, 1)), controlled);
  }

  /** A held input is constant over each step, so it comes out of that step's integral. */
  private static void addHeldInputs(Trajectory run, Quadrature rule, Matrix weights, int first) {
    List<Quadrature.Stencil> steps = rule.steps(run.times());
    for (int k = 0; k < steps.size(); k++) {
      Quadrature.Stencil step = steps.get(k);
      for (int i = 0; i < step.weights().length; i++) {
        int row = first + step.first() + i;
        for (int j = 0; j < run.inputCount(); j++) {
          weights.set(row, j + 1, weights.get(row, j + 1) + step.weights()[i] * run.input(k, j));
        }
      }
    }
  }

  /** Returns M. */
  public int count() {
    return plain.groupCount();
  }

  /** Returns m + 1. */
  int channels() {
    return controlled.weights().columns();
  }

  Matrix points() {
    return plain.points();
  }

  /** Returns the samples with the weights w · [1; μ(x)]. */
  WeightedSamples under(Feedback feedback) {
    Matrix weights = Matrix.zeros(points().rows(), controlled.weights().columns());
    double[] x = new double[points().columns()];
    double[] u = new double[weights.columns() - 1];
    for (int p = 0; p < weights.rows(); p++) {
      System.arraycopy(points().data(), p * x.length, x, 0, x.length);
      feedback.input(0, x, u);
      Checks.lawResult(u, x);
      double w = plain.weights().data()[p];
      weights.set(p, 0, w);
      for (int j = 0; j < u.length; j++) {
        weights.set(p, j + 1, w * u[j]);
      }
    }
    return plain.withWeights(weights);
  }

  /** Returns the M × n integrals of g (μ − u), given g at every sample. */
  Matrix correction(Feedback feedback, Matrix g) {
    Matrix fed = under(feedback).weights();
    return fed.columns() == 1
        ? Matrix.zeros(count(), points().columns())
        : integrate(
            plain.withWeights(
                Dense.tabulate(
                    fed.rows(),
                    fed.columns() - 1,
                    (p, j) -> fed.get(p, j + 1) - controlled.weights().get(p, j + 1))),
            g);
  }

  /** Returns each trajectory's start and end, with the weights −1 and 1. */
  WeightedSamples endpoints() {
    int[] rows =
        IntStream.range(0, 2 * count())
            .map(i -> i % 2 == 0 ? plain.start(i / 2) : plain.start(i / 2 + 1) - 1)
            .toArray();
    return new WeightedSamples(
        Dense.rows(points(), rows),
        Dense.column(Dense.tabulate(rows.length, i -> i % 2 == 0 ? -1 : 1)),
        IntStream.rangeClosed(0, count()).map(g -> 2 * g).toArray());
  }

  /** Returns Dᵀ, M × n. */
  Matrix displacements() {
    return integrate(endpoints(), endpoints().points());
  }

  /** Returns Rᵀ, M × n: the integral of the state along each trajectory. */
  Matrix stateIntegrals() {
    return integrate(plain, points());
  }

  /** Returns the G × S sums Σ_{p in g} Σ_c w[p, c] values[p, c·S + s]. */
  static Matrix integrate(WeightedSamples samples, Matrix values) {
    int channels = samples.weights().columns();
    int size = values.columns() / channels;
    Matrix sums = Matrix.zeros(samples.groupCount(), size);
    double[] weights = samples.weights().data();
    for (int g = 0; g < sums.rows(); g++) {
      for (int s = 0; s < size; s++) {
        double sum = 0;
        for (int i = samples.start(g) * channels; i < samples.start(g + 1) * channels; i++) {
          sum += weights[i] * values.data()[i * size + s];
        }
        sums.set(g, s, sum);
      }
    }
    return sums;
  }

  /** Returns the (C·S) × P products w[p, c] · coefficients[group of p, s]. */
  static Matrix spread(WeightedSamples samples, Matrix coefficients) {
    int size = coefficients.columns();
    Matrix products = Matrix.zeros(samples.weights().columns() * size, samples.points().rows());
    for (int row = 0; row < products.rows(); row++) {
      int c = row / size;
      for (int g = 0; g < samples.groupCount(); g++) {
        double coefficient = coefficients.get(g, row % size);
        for (int p = samples.start(g); p < samples.start(g + 1); p++) {
          products.set(row, p, samples.weights().get(p, c) * coefficient);
        }
      }
    }
    return products;
  }

  void write(Archive archive) {
    archive.put("points", points());
    archive.put("weights", controlled.weights());
    archive.put("starts", Dense.tabulate(count() + 1, plain::start));
  }

  static Occupations read(Archive archive, Signals signals) {
    Matrix points = archive.matrix("points", -1, signals.stateCount());
    archive.require("points", points.rows() > 0);
    return of(
        new WeightedSamples(
            points,
            archive.matrix("weights", points.rows(), signals.inputCount() + 1),
            archive.indices("starts", -1, points.rows())));
  }
}
