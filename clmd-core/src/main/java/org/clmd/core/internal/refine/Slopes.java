package org.clmd.core.internal.refine;

import java.util.Arrays;

/** The derivatives of some equations at a series of points, stored one point after another. */
final class Slopes {
  final int rows;
  final int states;

  /** How many weights the equations have. */
  final int weights;

  /** How many parameters all equations share: the curves' weights and the views. */
  final int shared;

  /** For each point, rows × states. */
  double[] byState = {};

  /** For each point, the derivative of each weight's own equation. */
  double[] byWeight = {};

  /** For each point, rows × shared. */
  double[] byShared = {};

  Slopes(int rows, int states, int weights, int shared) {
    this.rows = rows;
    this.states = states;
    this.weights = weights;
    this.shared = shared;
  }

  void makeRoom(int points) {
    if (byState.length < points * rows * states) {
      byState = Arrays.copyOf(byState, 2 * points * rows * states);
      byWeight = Arrays.copyOf(byWeight, 2 * points * weights);
      byShared = Arrays.copyOf(byShared, 2 * points * rows * shared);
    }
  }
}
