package org.clmd.core.internal.propose;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;

/**
 * Dry friction: a linear rate with a step where its own state changes sign, which smooth kernels
 * blur. The step is the difference of a long, rough kernel at two centres on either side of zero.
 */
final class Friction {
  /**
   * In standard deviations: half the width of a step that is not too stiff to simulate, and a
   * length over which it stays level.
   */
  private static final double HALF_WIDTH = 0.01;

  private static final double LENGTH = 100;

  private Friction() {}

  /** Returns nothing unless the state takes both signs. */
  static Optional<Regression> fit(Regressor regressor, Matrix centres) {
    Frame frame = regressor.frame;
    int state = regressor.state;
    double zero = frame.states().apply(state, 0);
    int[] sources = frame.angles().sources();
    int[] own = IntStream.range(0, sources.length).filter(k -> sources[k] == state).toArray();
    double[] values = Dense.tabulate(centres.rows(), q -> centres.get(q, own[0]));
    if (own.length > 1
        || Arrays.stream(values).allMatch(z -> z >= zero)
        || Arrays.stream(values).allMatch(z -> z <= zero)) {
      return Optional.empty();
    }
    Equation.Term step =
        new Equation.Term(step(sources.length, own[0], zero), 0, Regressor.DRIFT_KERNEL);
    return Optional.of(regressor.fit(regressor.linear().plus(List.of(step))));
  }

  private static KernelBlock step(int size, int coordinate, double at) {
    return KernelBlock.choose(
        Plugins.kernel("matern:1,0.5"),
        Dense.tabulate(size, k -> k == coordinate ? LENGTH : KernelBlock.IGNORED),
        2,
        Dense.tabulate(2, size, (q, k) -> k == coordinate ? at + (2 * q - 1) * HALF_WIDTH : 0));
  }
}
