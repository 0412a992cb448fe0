package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;

/**
 * Chooses one state's kernel, length scales, rank and ridges by marginal likelihood on a sample.
 */
final class FeatureSearch {
  /**
   * Beyond this many standard deviations a kernel is flat to rounding, and the state is dropped.
   */
  private static final double MAX_LENGTH = 200;

  private static final double MIN_LENGTH = 0.01;
  private static final int SEARCH_COLUMNS = 330;
  private static final int MAX_COLUMNS = 720;
  private static final int MAX_CANDIDATES = 160;

  /** Larger coefficients are penalised, so that the field's own rounding stays near 1e-10. */
  private static final double MAX_CANCELLATION = 1e6;

  /** An equation's error variance under which only rounding is left to fit. */
  private static final double EXACT = 1e-20;

  /** A difference in that variance which the least ridge alone can make. */
  private static final double TIE = 1e-14;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Candidate(Kernel kernel, double[] lengths, int rank) {
    Candidate withRank(int other) {
      return new Candidate(kernel, lengths, other);
    }

    /** Stretches one length, or all that are in use if the coordinate is negative. */
    Candidate stretched(int coordinate, double factor) {
      return new Candidate(
          kernel,
          Dense.tabulate(
              lengths.length,
              i -> {
                if (i != coordinate && (coordinate >= 0 || lengths[i] == Features.IGNORED)) {
                  return lengths[i];
                }
                double length = Math.min(lengths[i], MAX_LENGTH / 4) * factor;
                return length > MAX_LENGTH / 2 || (factor > 1 && lengths[i] > MAX_LENGTH / 4)
                    ? Features.IGNORED
                    : Math.max(MIN_LENGTH, length);
              }),
          rank);
    }
  }

  private record Trial(Candidate candidate, Posterior posterior, double score) {}

  private final int state;
  private final Frame frame;
  private final Equations equations;

  /** The same equations by a rule of higher order. */
  private final Equations finer;

  private final Matrix centres;
  private final AutoSettings settings;
  private final LinearAlgebraBackend backend;
  private final Execution execution;
  private final int n;

  /** The least gain in score that counts as one. */
  private final double notable;

  private int tried;

  FeatureSearch(
      int state,
      Frame frame,
      Equations equations,
      Equations finer,
      Matrix centres,
      AutoSettings settings,
      LinearAlgebraBackend backend) {
    this.state = state;
    this.frame = frame;
    this.equations = equations;
    this.finer = finer;
    this.centres = centres;
    this.settings = settings;
    this.backend = backend;
    n = frame.signals().stateCount();
    notable = 3 + 0.002 * equations.count();
    execution = settings.execution.withStage("tuning " + frame.signals().states().get(state));
  }

  /** Returns the best found with one length for all states, which is enough for a pilot. */
  Posterior rough() {
    return start().posterior;
  }

  Posterior thorough() {
    Trial best = start();
    if (best.candidate.rank > 0 && settings.lengthScales == null) {
      for (double factor : new double[] {4, 2, Math.sqrt(2)}) {
        best = refine(best, factor);
      }
      if (settings.kernel == null) {
        best = tryOtherKernels(best);
      }
    }
    if (settings.rank == null) {
      best = resize(best);
    }
    execution.report(1);
    return best.posterior;
  }

  private Trial start() {
    Kernel kernel = settings.kernel != null ? settings.kernel : Plugins.kernel("gaussian:1");
    int rank =
        settings.rank != null
            ? settings.rank
            : Math.min(Math.min(20 + 20 * n, 100), maxRank(SEARCH_COLUMNS));
    double[] given = settings.lengthScales;
    Candidate unit =
        new Candidate(
            kernel,
            Dense.tabulate(
                n, i -> given == null ? 1 : Math.min(Features.IGNORED, given[i % given.length])),
            rank);
    Trial bilinear = evaluate(unit.withRank(0), 1e-6).orElseThrow(this::overflow);
    // A step test cannot tell x from x·u, and the plain linear model must win that tie.
    Trial affine =
        evaluate(unit.withRank(0), new double[] {1e-6, 1e-6, Posterior.MAX_RIDGE, 1e-6})
            .filter(linear -> linear.posterior.noise() < 1.02 * bilinear.posterior.noise() + TIE)
            .orElse(bilinear);
    if (rank == 0
        || (settings.rank == null
            && affine.posterior.noise() < TIE + 25 * quadratureError(affine.posterior))) {
      return affine;
    }
    List<Candidate> scan =
        given != null
            ? List.of(unit)
            : DoubleStream.of(1, 2, 4, 12).mapToObj(length -> unit.stretched(-1, length)).toList();
    Optional<Trial> curved = best(scan, candidate -> evaluate(candidate, 1e-8));
    if (curved.isEmpty() && (given != null || settings.kernel != null)) {
      throw overflow();
    }
    return curved
        .filter(trial -> settings.rank != null || trial.score < affine.score - 3)
        .orElse(affine);
  }

  /**
   * Returns the variance that quadrature alone gives an affine fit's errors; kernels could only
   * mimic it.
   */
  private double quadratureError(Posterior affine) {
    Matrix rows =
        Matrix.wrap(equations.targets().rows(), affine.weights.length, equations.affine().data());
    double[] coarse = Dense.times(rows, affine.weights);
    double[] fine =
        Dense.times(
            Matrix.wrap(rows.rows(), rows.columns(), finer.affine().data()), affine.weights);
    double[] difference = Dense.tabulate(fine.length, i -> fine[i] - coarse[i]);
    return Dense.dot(difference, difference) / equations.count();
  }

  private NumericalException overflow() {
    return new NumericalException(
        "every candidate basis for "
            + frame.signals().states().get(state)
            + " overflows; widen the kernel or the length scales");
  }

  private int maxRank(int columns) {
    return Math.min(centres.rows(), Math.max(16, columns / frame.channels() - n - 1));
  }

  /** Walks along each length in turn, and then along all together, for as long as that pays. */
  private Trial refine(Trial from, double factor) {
    Trial best = from;
    for (int step = 0; step <= n; step++) {
      int coordinate = step < n ? step : -1;
      if (coordinate < 0
          || (frame.states().factor()[coordinate] != 0
              && best.candidate.lengths[coordinate] != Features.IGNORED)) {
        best = walk(best, coordinate, factor);
      }
    }
    return best;
  }

  private Trial walk(Trial from, int coordinate, double factor) {
    Trial best = from;
    double[] moves = {factor, 1 / factor};
    while (tried < MAX_CANDIDATES && best.posterior.noise() > EXACT) {
      Candidate here = best.candidate;
      Trial next =
          improve(
              best,
              Arrays.stream(moves)
                  .mapToObj(move -> here.stretched(coordinate, move))
                  .filter(c -> !Arrays.equals(c.lengths, here.lengths))
                  .toList(),
              notable);
      if (next.equals(best)) {
        break;
      }
      boolean longer = Arrays.compare(next.candidate.lengths, here.lengths) > 0;
      moves =
          longer
              ? new double[] {factor, coordinate < 0 ? factor * factor : MAX_LENGTH}
              : new double[] {1 / factor, 1 / (factor * factor)};
      best = next;
    }
    return best;
  }

  /**
   * Rougher kernels suit friction, backlash and saturation, and many plants are plain polynomials.
   */
  private Trial tryOtherKernels(Trial smooth) {
    List<Candidate> others = new ArrayList<>();
    for (String spec : List.of("matern:1,1.5", "matern:1,2.5")) {
      Candidate candidate =
          new Candidate(Plugins.kernel(spec), smooth.candidate.lengths, smooth.candidate.rank);
      others.addAll(List.of(candidate, candidate.stretched(-1, 3)));
    }
    double[] even =
        Arrays.stream(smooth.candidate.lengths)
            .map(length -> length == Features.IGNORED ? length : 2)
            .toArray();
    for (String spec : List.of("polynomial:1,2", "polynomial:1,3")) {
      others.add(new Candidate(Plugins.kernel(spec), even, smooth.candidate.rank));
    }
    Trial best = improve(smooth, others, notable);
    return best.equals(smooth) ? smooth : refine(best, 2);
  }

  /** Adds centres while they cut the error by a twentieth, or else drops those that do nothing. */
  private Trial resize(Trial from) {
    Trial best = from;
    int limit = maxRank(MAX_COLUMNS);
    while (best.candidate.rank > 0
        && best.candidate.rank < limit
        && best.posterior.features.basis().rank() == best.candidate.rank) {
      Candidate larger = best.candidate.withRank(Math.min(limit, best.candidate.rank * 3 / 2));
      Trial next =
          improve(
              best,
              settings.lengthScales != null
                  ? List.of(larger)
                  : List.of(larger, larger.stretched(-1, 0.75)),
              0.1 * equations.count());
      if (next.equals(best)) {
        break;
      }
      best = next;
    }
    int rank = best.posterior.features.basis().rank();
    return best.equals(from) && rank > 32
        ? improve(best, List.of(best.candidate.withRank(rank / 2)), -1)
        : best;
  }

  private Trial improve(Trial best, List<Candidate> candidates, double gain) {
    // A ridge that has shut its group off would never reopen it, so the guess is kept moderate.
    double[] guess =
        Arrays.stream(best.posterior.ridges)
            .map(ridge -> Math.min(ridge, 1e6 * best.posterior.noise()))
            .toArray();
    return best(candidates, candidate -> evaluate(candidate, guess))
        .filter(trial -> trial.score < best.score - gain)
        .orElse(best);
  }

  private Optional<Trial> best(
      List<Candidate> candidates, Function<Candidate, Optional<Trial>> evaluation) {
    tried += candidates.size();
    execution.report(tried / (tried + 8.0 * n));
    return Execution.serial().withThreads(execution.threads()).map(candidates, evaluation).stream()
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(Trial::score));
  }

  private Optional<Trial> evaluate(Candidate candidate, double ridge) {
    return evaluate(candidate, Dense.tabulate(Features.GROUPS, g -> ridge));
  }

  /** Returns nothing for a candidate that overflows, so that it ranks last. */
  private Optional<Trial> evaluate(Candidate candidate, double[] guess) {
    try {
      Features features =
          Features.choose(
              state,
              frame.channels(),
              candidate.kernel,
              candidate.lengths,
              candidate.rank,
              centres);
      Posterior posterior = Posterior.fit(features, equations, settings.ridge, guess, backend);
      double penalty =
          equations.count() * Math.log1p(Math.pow(posterior.cancellation() / MAX_CANCELLATION, 2));
      return Optional.of(new Trial(candidate, posterior, posterior.score() + penalty))
          .filter(trial -> Double.isFinite(trial.score));
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }
}
