package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.basis.Structure;

/** One rung of the ladder, fitted to the integral equations. */
public final class Proposal {
  /** Folds are left out in this many groups, since each costs a solve as large as the fit. */
  private static final int GROUPS = 4;

  /** The linear weights' prior allows this many times the largest that the integrals found. */
  private static final double LINEAR_REACH = 3;

  /** The integrals may put a weight far too low, so refinement starts from no tighter a prior. */
  private static final double MAX_PRECISION = 1e6;

  final List<Regression> rates;
  private final Sample sample;
  private final Structure structure;

  /** What leaving folds out gives: an estimate for each fold, and each state's relative error. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  public record HeldOut(List<Estimate> estimates, double[] errors) {}

  Proposal(Sample sample, List<Regression> rates) {
    this.sample = sample;
    this.rates = rates;
    structure = Structure.measured(sample.frame, rates.stream().map(Regression::rate).toList());
  }

  /** Returns −2 log of the marginal likelihood, up to a constant. */
  double score() {
    return rates.stream().mapToDouble(Regression::score).sum();
  }

  /** Returns each weight's ridge. */
  public double[] ridges() {
    return rates.stream()
        .flatMapToDouble(rate -> Arrays.stream(rate.posterior().ridges()))
        .toArray();
  }

  public Estimate estimate() {
    return new Estimate(
        structure,
        rates.stream().flatMapToDouble(rate -> Arrays.stream(rate.posterior().weights())).toArray(),
        rates.stream().flatMapToDouble(Proposal::precision).toArray(),
        noise());
  }

  private static DoubleStream precision(Regression rate) {
    int[] groups = rate.rate().groups();
    Posterior posterior = rate.posterior();
    double largest =
        IntStream.range(0, groups.length)
            .filter(j -> groups[j] == Equation.LINEAR)
            .mapToDouble(j -> Math.abs(posterior.weights()[j]))
            .reduce(1, Math::max);
    return IntStream.range(0, groups.length)
        .mapToDouble(
            j ->
                groups[j] == Equation.LINEAR
                    ? Math.pow(LINEAR_REACH * largest, -2)
                    : Math.min(MAX_PRECISION, posterior.ridges()[j] / posterior.noise()));
  }

  /** Guesses that a window's error is the process's, and a tenth of it the sensor's at least. */
  private NoiseLevels noise() {
    Frame frame = sample.frame;
    double[] process = new double[structure.order()];
    int[] unknown = frame.unknown();
    for (int r = 0; r < unknown.length; r++) {
      process[unknown[r]] = rates.get(r).posterior().noise() / sample.repeats;
    }
    return new NoiseLevels(
        process,
        Dense.tabulate(
            frame.measured(),
            o ->
                frame.varies(o)
                    ? Math.max(
                        Math.pow(sample.noise[o], 2),
                        process[frame.isPosition(o) ? frame.measured() + o : o] / 10)
                    : 1));
  }

  public HeldOut heldOut(int folds, LinearAlgebraBackend backend, Execution execution) {
    int[] unknown = sample.frame.unknown();
    double[][] parameters = new double[GROUPS][structure.width()];
    double[] errors = new double[structure.order()];
    execution.forEach(
        unknown.length,
        r -> errors[unknown[r]] = leaveOut(unknown[r], rates.get(r), parameters, backend));
    Estimate whole = estimate();
    return new HeldOut(
        IntStream.range(0, folds)
            .mapToObj(fold -> whole.withParameters(parameters[fold % GROUPS]))
            .toList(),
        errors);
  }

  private double leaveOut(
      int state, Regression regression, double[][] parameters, LinearAlgebraBackend backend) {
    Equation rate = regression.rate();
    Matrix rows = sample.equations.rows(state, rate, backend);
    Matrix[] factors = new Matrix[GROUPS];
    for (int g = 0; g < GROUPS; g++) {
      int group = g;
      int[] own =
          IntStream.range(0, rows.rows())
              .filter(row -> sample.folds[row / sample.frame.tests()] % GROUPS == group)
              .toArray();
      factors[g] =
          backend.updateQr(Matrix.zeros(rows.columns(), rows.columns()), Dense.rows(rows, own));
      rate.orthonormalise(factors[g], 0);
    }
    Matrix[] pairs = {
      backend.updateQr(factors[0], factors[1]), backend.updateQr(factors[2], factors[3])
    };
    double error = 0;
    for (int g = 0; g < GROUPS; g++) {
      Posterior rest =
          new Posterior(
              backend.updateQr(pairs[1 - g / 2], factors[g ^ 1]),
              1,
              regression.posterior().ridges(),
              backend);
      System.arraycopy(rest.weights(), 0, parameters[g], structure.column(state), rate.width());
      error += rest.residual(factors[g]);
    }
    double[] targets = Dense.tabulate(rows.rows(), row -> rows.get(row, rate.width()));
    return Math.sqrt(error / (Double.MIN_NORMAL + Dense.dot(targets, targets)));
  }
}
