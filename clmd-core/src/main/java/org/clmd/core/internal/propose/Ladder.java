package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.integrate.Equations;

/**
 * Structures for a plant whose states are measured, simplest first. On each rung a state keeps the
 * rate that it had below, unless the integral equations notably prefer the richer one.
 */
public final class Ladder {
  /** The rungs. */
  private static final int LINEAR = 0;

  private static final int POLYNOMIAL = 1;
  private static final int WHOLE_POLYNOMIAL = 2;
  private static final int FRICTION = 3;
  private static final int ADDITIVE = 4;
  private static final int CONSTANT_GAIN = 5;
  private static final int FULL = 6;

  /** An error variance that the least ridge alone can cause. */
  private static final double EXACT = 1e-14;

  /** Errors within this factor of the quadrature's own variance are the quadrature's. */
  private static final double QUADRATURE_MARGIN = 25;

  /** Within a turn a sine is just another curve, so it must save a tenth of some rate's error. */
  private static final double ANGLE_PAYS = 0.2;

  /** An error variance under which a better pilot still shows, and a sine has little to add. */
  private static final double FINE = 1e-6;

  /** A state is tried as an angle if it spans this share of a turn, and at most so many turns. */
  private static final double MIN_TURNS = 0.5;

  private static final double MAX_TURNS = 200;

  private final Sample sample;
  private final Choices choices;
  private final LinearAlgebraBackend backend;
  private final Execution execution;
  private final Lazy<Equations> finer;

  public Ladder(Sample sample, Choices choices, LinearAlgebraBackend backend, Execution execution) {
    this.sample = sample;
    this.choices = choices;
    this.backend = backend;
    this.execution = execution;
    finer =
        new Lazy<>(
            () -> sample.in(sample.frame.withRule(Plugins.quadrature("lagrange:10"))).equations);
  }

  /** Returns the linear model alone. */
  public Proposal linear() {
    return new Proposal(
        sample, regressors().map(regressor -> regressor.fit(regressor.linear())).toList());
  }

  /** Returns the distinct rungs; the first is linear. */
  public List<Proposal> climb() {
    Ladder ladder = this;
    Proposal rough = null;
    // The first pilot is fitted to straight steps, and the second to the paths that the first
    // bends.
    for (int round = 0;
        sample.frame.signals().hold() && round < 2 && (rough == null || isFine(rough, 1e3));
        round++) {
      rough = ladder.rough();
      ladder = ladder.piloted(rough);
    }
    Ladder periodic = choices.isOpen() ? ladder.withAngles() : ladder;
    List<List<Regression>> byState = periodic.regressors().map(periodic::climb).toList();
    List<Proposal> rungs =
        new ArrayList<>(periodic.equals(ladder) ? List.of() : List.of(ladder.linear()));
    for (int rung = LINEAR; rung <= FULL; rung++) {
      int height = rung;
      List<Regression> rates = byState.stream().map(own -> own.get(height)).toList();
      if (rungs.stream().noneMatch(lower -> lower.rates.equals(rates))) {
        rungs.add(new Proposal(periodic.sample, rates));
      }
    }
    return rungs;
  }

  private Ladder piloted(Proposal rough) {
    Estimate estimate = rough.estimate();
    return in(sample.frame.withPilot(Assembly.field(estimate.structure(), estimate.parameters())));
  }

  private Ladder in(Frame frame) {
    return new Ladder(sample.in(frame), choices, backend, execution);
  }

  private static boolean isFine(Proposal proposal, double slack) {
    return proposal.rates.stream().allMatch(rate -> rate.posterior().noise() < slack * FINE);
  }

  /** Takes each state for an angle if the equations much prefer its sine and cosine. */
  private Ladder withAngles() {
    Frame straight = sample.frame.withAngles(sample.frame.angles());
    List<Angles> guesses =
        IntStream.range(0, straight.measured()).boxed().flatMap(this::guesses).toList();
    if (guesses.isEmpty()) {
      return this;
    }
    Ladder plain = in(straight);
    Proposal best = plain.rough();
    Proposal linear = plain.linear();
    Frame frame = straight;
    double pays = ANGLE_PAYS * sample.equations.count() / sample.repeats;
    for (Angles guess : isFine(best, 1) ? List.<Angles>of() : guesses) {
      double[] known = frame.angles().periods();
      Ladder lifted =
          in(
              frame.withAngles(
                  new Angles(
                      Dense.tabulate(known.length, i -> Math.max(known[i], guess.periods()[i])))));
      if (!spoilsALinearRate(linear, lifted.linear(), best, pays)) {
        Proposal rough = lifted.rough();
        if (rough.score() < best.score() - pays) {
          best = rough;
          frame = lifted.sample.frame;
        }
      }
    }
    return frame.equals(straight)
        ? this
        : frame.signals().hold() ? in(frame).piloted(best) : in(frame);
  }

  /** No state repeats if a rate is proportional to it, as a position's is to its velocity. */
  private static boolean spoilsALinearRate(
      Proposal linear, Proposal lifted, Proposal best, double margin) {
    return IntStream.range(0, linear.rates.size())
        .anyMatch(
            r ->
                linear.rates.get(r).score()
                    < Math.min(
                        best.rates.get(r).score() + margin, lifted.rates.get(r).score() - margin));
  }

  private Stream<Angles> guesses(int state) {
    Frame frame = sample.frame;
    if (!frame.varies(state) || frame.angles().periods()[state] > 0) {
      return Stream.empty();
    }
    Matrix centres = sample.centres();
    var range =
        IntStream.range(0, centres.rows())
            .mapToDouble(q -> centres.get(q, state))
            .summaryStatistics();
    double span = (range.getMax() - range.getMin()) / frame.states().factor()[state];
    return DoubleStream.of(2 * Math.PI, 360)
        .filter(turn -> span > MIN_TURNS * turn && span < MAX_TURNS * turn)
        .mapToObj(
            turn -> new Angles(Dense.tabulate(frame.states().size(), i -> i == state ? turn : 0)));
  }

  private Stream<Regressor> regressors() {
    return Arrays.stream(sample.frame.unknown())
        .mapToObj(
            state ->
                new Regressor(
                    state, sample.frame, sample.equations, sample.repeats, choices, backend));
  }

  /** Returns a quick fit, which is enough to bend held steps and to compare lifts. */
  private Proposal rough() {
    return new Proposal(
        sample, execution.withStage("tuning").map(regressors().toList(), this::rough));
  }

  private Regression rough(Regressor regressor) {
    Regression linear = regressor.fit(regressor.linear());
    if (isExact(regressor, linear)) {
      return linear;
    }
    Regression best =
        choices.isOpen()
            ? regressor.prefer(linear, SparsePolynomial.fit(regressor, linear))
            : linear;
    return regressor.prefer(
        best,
        new KernelSearch(regressor, linear, sample.centres(), choices, Execution.serial()).best());
  }

  /** Returns one state's rate on each rung. */
  private List<Regression> climb(Regressor regressor) {
    Execution stage =
        execution.withStage("tuning " + sample.frame.signals().states().get(regressor.state));
    Regression[] rungs = new Regression[FULL + 1];
    Regression linear = regressor.fit(regressor.linear());
    Arrays.fill(rungs, linear);
    if (choices.rank() == null && isExact(regressor, linear)) {
      return List.of(rungs);
    }
    if (choices.isOpen()) {
      Arrays.fill(
          rungs,
          POLYNOMIAL,
          rungs.length,
          regressor.prefer(linear, SparsePolynomial.fit(regressor, linear)));
      if (isExact(regressor, rungs[POLYNOMIAL])) {
        return List.of(rungs);
      }
      if (!rungs[POLYNOMIAL].equals(linear)) {
        rungs[WHOLE_POLYNOMIAL] =
            SparsePolynomial.whole(regressor, rungs[POLYNOMIAL]).orElse(rungs[POLYNOMIAL]);
      }
      Regression additive =
          AdditiveKernels.fit(
              regressor,
              linear,
              sample.centres(),
              Execution.serial().withThreads(execution.threads()));
      Regression smooth = regressor.prefer(rungs[POLYNOMIAL], additive);
      // The integrals blur a step too, so it need only gain half of what free curves do.
      Friction.fit(regressor, sample.centres())
          .filter(step -> step.score() < (rungs[POLYNOMIAL].score() + smooth.score()) / 2)
          .ifPresent(step -> rungs[FRICTION] = regressor.prefer(rungs[POLYNOMIAL], step));
      Arrays.fill(rungs, ADDITIVE, rungs.length, smooth);
    }
    KernelSearch search = new KernelSearch(regressor, linear, sample.centres(), choices, stage);
    if (choices.rank() != null
        || Math.min(search.best().score(), rungs[ADDITIVE].score())
            < linear.score() - regressor.notable()) {
      search.finish();
      rungs[CONSTANT_GAIN] =
          search
              .withConstantGain()
              .map(search::withTrend)
              .map(kernel -> regressor.prefer(rungs[ADDITIVE], kernel))
              .orElse(rungs[ADDITIVE]);
      rungs[FULL] =
          choices.rank() != null
              ? search.best()
              : regressor.prefer(rungs[CONSTANT_GAIN], search.withTrend(search.best()));
    }
    Regression polynomial = rungs[POLYNOMIAL];
    Map<Regression, Regression> corrections = new HashMap<>();
    for (int rung = ADDITIVE; !polynomial.equals(linear) && rung <= FULL; rung++) {
      rungs[rung] =
          corrections.computeIfAbsent(
              rungs[rung], kernels -> SparsePolynomial.under(regressor, polynomial, kernels));
    }
    stage.report(1);
    return List.of(rungs);
  }

  /**
   * Returns whether all that a polynomial misses is quadrature's error, which kernels could only
   * mimic.
   */
  private boolean isExact(Regressor regressor, Regression polynomial) {
    double noise = polynomial.posterior().noise() / sample.repeats;
    if (noise < EXACT || noise > 1e3 * FINE) {
      return noise < EXACT;
    }
    double[] weights =
        Arrays.copyOf(polynomial.posterior().weights(), polynomial.rate().width() + 1);
    double[] coarse =
        Dense.times(sample.equations.rows(regressor.state, polynomial.rate(), backend), weights);
    double[] fine =
        Dense.times(finer.get().rows(regressor.state, polynomial.rate(), backend), weights);
    double[] difference = Dense.tabulate(fine.length, i -> fine[i] - coarse[i]);
    // The two rules also weigh the sensors' noise differently.
    double quadrature =
        Dense.dot(difference, difference) / sample.equations.count()
            - Math.pow(sample.noise[regressor.state % sample.noise.length], 2);
    return noise < EXACT + QUADRATURE_MARGIN * quadrature;
  }
}
