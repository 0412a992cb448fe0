package org.clmd.api;

import java.util.Arrays;
import java.util.Objects;

/** One recorded run: N ≥ 2 samples of the state and the input at increasing times. */
public final class Trajectory {
  private final String name;
  private final double[] times;
  private final Matrix states;
  private final Matrix inputs;

  private Trajectory(String name, double[] times, Matrix states, Matrix inputs) {
    this.name = name;
    this.times = times;
    this.states = states;
    this.inputs = inputs;
  }

  /** Copies a run of a plant with no input; see {@link #of(String, double[], Matrix, Matrix)}. */
  public static Trajectory of(double[] times, double[][] states) {
    return of(times, states, new double[times.length][0]);
  }

  /** Copies an unnamed run; see {@link #of(String, double[], Matrix, Matrix)}. */
  public static Trajectory of(double[] times, double[][] states, double[][] inputs) {
    return of("", times, states, inputs);
  }

  /** Copies a run given as rows; see {@link #of(String, double[], Matrix, Matrix)}. */
  public static Trajectory of(String name, double[] times, double[][] states, double[][] inputs) {
    return new Trajectory(
            name, times.clone(), rows(name, "states", states), rows(name, "inputs", inputs))
        .checked();
  }

  /**
   * Copies a run.
   *
   * @param name what messages call this run; may be empty
   * @param times N increasing times, evenly spaced or not
   * @param states N × n
   * @param inputs N × m, where m may be 0
   * @throws InvalidInputException if sizes differ, a value is not finite or time does not increase
   */
  public static Trajectory of(String name, double[] times, Matrix states, Matrix inputs) {
    return new Trajectory(name, times.clone(), states.copy(), inputs.copy()).checked();
  }

  private static Matrix rows(String name, String what, double[][] rows) {
    try {
      return Matrix.of(rows);
    } catch (InvalidInputException e) {
      throw invalid(name, ", " + what + ": " + e.getMessage() + "; give every row the same length");
    }
  }

  private Trajectory checked() {
    if (states.rows() != size() || inputs.rows() != size()) {
      throw invalid(
          name,
          " has "
              + size()
              + " times, "
              + states.rows()
              + " state rows and "
              + inputs.rows()
              + " input rows; give one row of each for every time");
    }
    if (size() < 2 || stateCount() == 0) {
      throw invalid(
          name,
          " has "
              + size()
              + " samples of "
              + stateCount()
              + " states; give at least two samples of one state");
    }
    for (int k = 0; k < size(); k++) {
      requireFinite(k, "time", -1, times[k]);
      if (k > 0 && times[k] <= times[k - 1]) {
        throw invalid(
            name,
            ", row "
                + k
                + ": time "
                + times[k]
                + " does not increase from "
                + times[k - 1]
                + "; sort the rows, drop repeats, or start a new trajectory here");
      }
      for (int i = 0; i < stateCount(); i++) {
        requireFinite(k, "state", i, state(k, i));
      }
      for (int j = 0; j < inputCount(); j++) {
        requireFinite(k, "input", j, input(k, j));
      }
    }
    return this;
  }

  private void requireFinite(int row, String what, int index, double value) {
    if (!Double.isFinite(value)) {
      throw invalid(
          name,
          ", row "
              + row
              + ": "
              + what
              + (index < 0 ? "" : " " + (index + 1))
              + " is "
              + value
              + "; drop the row or split the trajectory there");
    }
  }

  private static InvalidInputException invalid(String name, String problem) {
    return new InvalidInputException(
        (name.isEmpty() ? "trajectory" : "trajectory " + name) + problem);
  }

  Trajectory named(String newName) {
    return new Trajectory(newName, times, states, inputs);
  }

  /** Returns what messages call this run. */
  public String name() {
    return name;
  }

  /** Returns N, the number of samples. */
  public int size() {
    return times.length;
  }

  /** Returns n. */
  public int stateCount() {
    return states.columns();
  }

  /** Returns m. */
  public int inputCount() {
    return inputs.columns();
  }

  /** Returns a copy of the N times. */
  public double[] times() {
    return times.clone();
  }

  /** Returns the time of sample k. */
  public double time(int k) {
    return times[k];
  }

  /** Returns a copy of the state at sample k. */
  public double[] state(int k) {
    return states.row(Objects.checkIndex(k, size()));
  }

  /** Returns state i at sample k. */
  public double state(int k, int i) {
    return states.get(k, Objects.checkIndex(i, stateCount()));
  }

  /** Returns a copy of the input at sample k. */
  public double[] input(int k) {
    return inputs.row(Objects.checkIndex(k, size()));
  }

  /** Returns input j at sample k. */
  public double input(int k, int j) {
    return inputs.get(k, Objects.checkIndex(j, inputCount()));
  }

  /**
   * Returns the samples from {@code from} up to but not including {@code to}.
   *
   * @throws InvalidInputException unless they are at least two of this run's samples
   */
  public Trajectory slice(int from, int to) {
    if (from < 0 || to > size() || (long) to - from < 2) {
      throw invalid(name, ": rows " + from + ":" + to + " are not two or more of its " + size());
    }
    return new Trajectory(
        name,
        Arrays.copyOfRange(times, from, to),
        slice(states, from, to),
        slice(inputs, from, to));
  }

  private static Matrix slice(Matrix matrix, int from, int to) {
    int width = matrix.columns();
    return Matrix.wrap(
        to - from, width, Arrays.copyOfRange(matrix.data(), from * width, to * width));
  }
}
