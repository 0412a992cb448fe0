package org.clmd.core.control;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Prediction;

/** The samples of one run that were predicted, beside their record. */
final class ScoredSamples {
  final Trajectory run;
  private final double[] turns;
  private final int states;
  private final int[] samples;

  /** For each sample, the predicted outputs, the state, and the input as it arrives. */
  private final Matrix rows;

  private int size;

  /** Takes for each output the turn modulo which it is scored, or 0. */
  ScoredSamples(Replay replay, double[] turns, int capacity) {
    this.turns = turns;
    run = replay.run;
    states = replay.sizes.states.length;
    samples = new int[capacity];
    rows = Matrix.zeros(capacity, turns.length + states + run.inputCount());
  }

  /**
   * Takes a path that began at sample {@code origin}, from sample {@code first} on.
   *
   * @throws NumericalException if the path stopped early, once its valid part is taken
   */
  void add(Prediction path, int origin, int first) {
    for (int k = first - origin; k < path.size(); k++) {
      double[] row =
          Linear.join(
              Arrays.copyOf(path.reading(k), outputs()),
              Linear.join(path.state(k), path.arrivingInput(k)));
      System.arraycopy(row, 0, rows.data(), size * row.length, row.length);
      samples[size++] = origin + k;
    }
    if (path.reason().isPresent()) {
      throw new NumericalException(path.reason().get());
    }
  }

  int size() {
    return size;
  }

  int outputs() {
    return turns.length;
  }

  double time(int k) {
    return run.time(samples[k]);
  }

  boolean measured(int k, int i) {
    return run.measured(samples[k], i);
  }

  double recorded(int k, int i) {
    return run.state(samples[k], i);
  }

  /** Returns the prediction; that of a wrapping angle is on the record's turn. */
  double predicted(int k, int i) {
    double error = rows.get(k, i) - recorded(k, i);
    return rows.get(k, i) - (error - Sizes.wrap(error, turns[i]));
  }

  /**
   * Returns whether the model is trusted at either end of the step from sample k. A mode that is
   * faster than the sampling leaves the data at each jump of an input, but too briefly to matter.
   */
  boolean within(Coverage coverage, int k) {
    double[] u = Arrays.copyOfRange(rows.row(k), outputs() + states, rows.columns());
    return coverage.contains(state(k), u) || (k + 1 < size && coverage.contains(state(k + 1), u));
  }

  private double[] state(int k) {
    return Arrays.copyOfRange(rows.row(k), outputs(), outputs() + states);
  }
}
