package org.clmd.core.internal.propose;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Posterior;

/**
 * One structure for one state's rate, fitted to the integral equations.
 *
 * @param score −2 log of its marginal likelihood, with any penalties; less is better
 */
record Regression(Equation rate, Posterior posterior, double score) {
  Regression plus(double penalty) {
    return new Regression(rate, posterior, score + penalty);
  }

  /** Returns the ridge of a group, if it has one. */
  OptionalDouble ridge(int group) {
    int[] groups = rate.groups();
    return IntStream.range(0, groups.length)
        .filter(j -> groups[j] == group)
        .mapToDouble(j -> posterior.ridges()[j])
        .findFirst();
  }
}
