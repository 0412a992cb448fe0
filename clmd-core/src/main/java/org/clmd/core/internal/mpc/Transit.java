package org.clmd.core.internal.mpc;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.clmd.core.internal.algebra.Dense;

/**
 * The commands that are still under way through the inputs' dead times.
 *
 * <p>Nothing decided now acts before the shortest dead time is over, so a plan starts then, and is
 * made of the inputs as they arrive. An input with a longer dead time has its first values already
 * fixed. The state needs no queue, so a long dead time costs only one more simulation.
 */
final class Transit {
  /** Times within this share of a period are one, so that 3 × 0.1 is 0.3. */
  private static final double SLACK = 1e-9;

  /** Times as whole periods and what is left over. */
  static final class Lags {
    final int[] whole;
    final double[] rest;

    Lags(double[] times, double period) {
      whole = Arrays.stream(times).mapToInt(time -> (int) (time / period + SLACK)).toArray();
      rest =
          Arrays.stream(Dense.tabulate(times.length, j -> times[j] - whole[j] * period))
              .map(left -> left < SLACK * period ? 0 : left)
              .toArray();
    }

    int most() {
      return Arrays.stream(whole).max().orElseThrow();
    }
  }

  /** How long after the start of a plan each new command arrives. */
  final Lags planned;

  private final Lags delays;
  private final int soonest;
  private final double period;
  private final int n;
  private final double[][] commands;
  private final double[] arriving;
  private int newest;

  Transit(int n, double[] times, double period) {
    this.n = n;
    this.period = period;
    soonest =
        IntStream.range(0, times.length)
            .boxed()
            .min(Comparator.comparingDouble(j -> times[j]))
            .orElseThrow();
    delays = new Lags(times, period);
    planned = new Lags(Dense.tabulate(times.length, j -> times[j] - times[soonest]), period);
    commands = new double[delays.most() + 2][times.length];
    arriving = new double[times.length];
  }

  /** Takes u to have been commanded ever since. */
  void fill(double[] u) {
    Arrays.setAll(commands, k -> u.clone());
  }

  void add(double[] u) {
    newest = (newest + 1) % commands.length;
    System.arraycopy(u, 0, commands[newest], 0, u.length);
  }

  /** Returns what an input was commanded this many periods ago, from 1. */
  double past(int j, int ago) {
    return commands[Math.floorMod(newest + 1 - ago, commands.length)][j];
  }

  /** Moves z across the period that has just ended, and returns whether it could. */
  boolean replay(HeldFlow flow, double[] z) {
    return cross(flow, z, -1, period);
  }

  /** Moves z from now to the start of a plan, and returns whether it could. */
  boolean lead(HeldFlow flow, double[] z) {
    boolean valid = true;
    for (int k = 0; valid && k <= delays.whole[soonest]; k++) {
      valid = cross(flow, z, k, k < delays.whole[soonest] ? period : delays.rest[soonest]);
    }
    for (int j = 0; j < arriving.length; j++) {
      z[n + j] = past(j, planned.whole[j] + 1);
    }
    return valid;
  }

  /** Crosses the beginning of period k, where 0 begins now. */
  private boolean cross(HeldFlow flow, double[] z, int k, double duration) {
    for (int j = 0; j < arriving.length; j++) {
      z[n + j] = past(j, delays.whole[j] - k + 1);
      arriving[j] = past(j, delays.whole[j] - k);
    }
    return flow.advance(z, arriving, delays.rest, duration, z, null);
  }
}
