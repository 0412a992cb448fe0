package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;

/**
 * A drift that is a sum of curves, one of each state, with a constant g: friction, springs, valves.
 */
final class AdditiveKernels {
  /** Smooth curves at two lengths, and one that may have corners. */
  private static final List<String> KERNELS = List.of("gaussian:16", "gaussian:2", "matern:4,1.5");

  private static final int MAX_RANK = 32;
  private static final int MAX_COLUMNS = 160;

  /** A curve stays if the data decide this many of its weights; one alone could be noise. */
  private static final double MIN_DETERMINED = 1.5;

  private AdditiveKernels() {}

  static Regression fit(
      Regressor regressor, Regression linear, Matrix centres, Execution execution) {
    Regression best =
        execution
            .map(
                KERNELS,
                spec -> regressor.fit(rate(regressor, Plugins.kernel(spec), centres), linear))
            .stream()
            .min(Comparator.comparingDouble(Regression::score))
            .orElseThrow();
    double[] shares = best.posterior().determined();
    List<Equation.Term> kept = new ArrayList<>();
    best.rate()
        .forEachTerm(
            0,
            (term, at) -> {
              if (term.isLinear()
                  || Arrays.stream(shares, at, at + term.block().width()).sum() > MIN_DETERMINED) {
                kept.add(term);
              }
            });
    return kept.size() == best.rate().terms().size()
        ? best
        : regressor.fit(Equation.of(kept), best);
  }

  private static Equation rate(Regressor regressor, Kernel kernel, Matrix centres) {
    Frame frame = regressor.frame;
    int[] sources = frame.angles().sources();
    int[] states = IntStream.range(0, frame.states().size()).filter(frame::varies).toArray();
    int rank = Math.max(4, Math.min(MAX_RANK, MAX_COLUMNS / states.length));
    return regressor
        .linear()
        .plus(
            Arrays.stream(states)
                .mapToObj(
                    i -> {
                      double[] lengths =
                          Dense.tabulate(
                              sources.length, k -> sources[k] == i ? 1 : KernelBlock.IGNORED);
                      return new Equation.Term(
                          KernelBlock.choose(kernel, lengths, rank, centres),
                          0,
                          Regressor.FIRST_FREE_GROUP + i);
                    })
                .toList());
  }
}
