package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Block;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.integrate.Equations;
import org.jspecify.annotations.Nullable;

/** Fits structures for one state's rate, with the ridges that maximise the marginal likelihood. */
final class Regressor {
  /** The groups of terms that share a ridge, after the linear ones. */
  static final int DRIFT_KERNEL = 1;

  static final int BILINEAR = 2;
  static final int INPUT_KERNEL = 3;
  static final int FIRST_FREE_GROUP = 4;

  private static final int MAX_UPDATES = 10;

  final int state;
  final Frame frame;
  final Equations equations;
  final LinearAlgebraBackend backend;

  /** The number of independent equations. */
  final double count;

  private final @Nullable Double ridge;

  /** Takes how many times the log repeats one motion, which counts once. */
  Regressor(
      int state,
      Frame frame,
      Equations equations,
      double repeats,
      Choices choices,
      LinearAlgebraBackend backend) {
    this.state = state;
    this.frame = frame;
    this.equations = equations;
    this.backend = backend;
    count = equations.count() / repeats;
    ridge = choices.ridge();
  }

  /** Returns the least gain in score that counts as one; slow errors make it grow with the data. */
  double notable() {
    return 3 + 0.002 * count;
  }

  /** Returns the lifted coordinates that vary. */
  int[] coordinates() {
    int[] sources = frame.angles().sources();
    return IntStream.range(0, sources.length).filter(k -> frame.varies(sources[k])).toArray();
  }

  Equation linear() {
    return Equation.linear(coordinates(), frame.movingInputs());
  }

  /** Returns a block in each input's channel. */
  List<Equation.Term> timesInputs(Block block, int group) {
    return Arrays.stream(frame.movingInputs())
        .mapToObj(j -> new Equation.Term(block, j + 1, group))
        .toList();
  }

  List<Equation.Term> bilinear() {
    return Arrays.stream(coordinates())
        .boxed()
        .flatMap(k -> timesInputs(Monomial.of(k), BILINEAR).stream())
        .toList();
  }

  /** Returns the factor of a rate's equations, in the orthonormal basis. */
  Matrix factor(Equation rate) {
    int size = rate.width() + 1;
    Matrix factor = equations.fold(Matrix.zeros(size, size), state, rate, backend);
    rate.orthonormalise(factor, 0);
    return factor;
  }

  Regression fit(Equation rate) {
    return fit(rate, factor(rate), Dense.tabulate(rate.width(), j -> 1e-6), MAX_UPDATES);
  }

  /** Starts from the ridges of a like structure. */
  Regression fit(Equation rate, Regression like) {
    // A ridge that has shut its group off would never reopen it, so the guess is kept moderate.
    double noise = like.posterior().noise();
    Map<Integer, Double> guesses = new HashMap<>();
    double[] guess =
        Arrays.stream(rate.groups())
            .mapToDouble(
                group ->
                    guesses.computeIfAbsent(
                        group, g -> Math.min(like.ridge(g).orElse(noise), 1e4 * noise)))
            .toArray();
    return fit(rate, factor(rate), guess, MAX_UPDATES);
  }

  Regression fit(Equation rate, Matrix factor, double[] guess, int updates) {
    double[] first = guess.clone();
    if (ridge != null) {
      Arrays.fill(first, ridge);
    }
    int[] groups = rate.groups();
    Posterior best = new Posterior(factor, count, first, backend);
    for (int i = 0; ridge == null && i < updates; i++) {
      Posterior next =
          new Posterior(factor, count, best.betterRidges(groups, best.noise()), backend);
      double gain = best.score() - next.score();
      best = gain > 0 ? next : best;
      if (!(gain > 0.5)) {
        break;
      }
    }
    double[] plain = best.weights().clone();
    rate.toPlain(plain, 0);
    double cancellation = Dense.dot(plain, plain) / Math.pow(KernelBlock.MAX_CANCELLATION, 2);
    return new Regression(rate, best, best.score() + count * Math.log1p(cancellation));
  }

  /**
   * Returns the richer regression if its score is notably better, or else the simpler. Its errors
   * must fall too: a kernel can win by taking over one large linear weight, so that the ridge of
   * the others tightens.
   */
  Regression prefer(Regression simpler, Regression richer) {
    double explained = count * Math.log(simpler.posterior().noise() / richer.posterior().noise());
    return Math.min(explained, simpler.score() - richer.score()) > notable() ? richer : simpler;
  }
}
