package org.clmd.api;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** One recorded run: N ≥ 2 samples of the state and the input at increasing times. */
public final class Trajectory {
  private static final BitSet[] NO_FILLERS = {};

  private final String name;
  private final double[] times;
  private final Matrix states;
  private final Matrix inputs;

  /** For each state, the samples that were not measured. States beyond its end have none. */
  private final BitSet[] fillers;

  /** Sample k comes from {@code places.apply(firstPlace + k)}. */
  private final IntFunction<String> places;

  private final int firstPlace;

  private Trajectory(String name, double[] times, Matrix states, Matrix inputs) {
    this(name, times, states, inputs, NO_FILLERS, k -> "row " + k, 0);
  }

  private Trajectory(
      String name,
      double[] times,
      Matrix states,
      Matrix inputs,
      BitSet[] fillers,
      IntFunction<String> places,
      int firstPlace) {
    this.name = name;
    this.times = times;
    this.states = states;
    this.inputs = inputs;
    this.fillers = fillers;
    this.places = places;
    this.firstPlace = firstPlace;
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
    return new Trajectory(newName, times, states, inputs, fillers, places, firstPlace);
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
   * Returns whether state i was measured at sample k. If not, its value only fills the cell, as
   * between the samples of a slow sensor, and fits and scores ignore it.
   *
   * @since 1.1.0
   */
  public boolean measured(int k, int i) {
    Objects.checkIndex(k, size());
    return Objects.checkIndex(i, stateCount()) >= fillers.length || !fillers[i].get(k);
  }

  /**
   * Returns whether every state was measured at every sample.
   *
   * @since 1.1.0
   */
  public boolean fullyMeasured() {
    return Arrays.stream(fillers).allMatch(BitSet::isEmpty);
  }

  /**
   * Returns where sample k came from, such as "line 702" of a file. The default is "row k", from 0.
   *
   * @since 1.1.0
   */
  public String place(int k) {
    return places.apply(firstPlace + Objects.checkIndex(k, size()));
  }

  /**
   * Returns a copy with other states, N × n. It keeps the marks of {@link #measured} by column, and
   * added columns count as measured.
   *
   * @throws InvalidInputException if N differs or a value is not finite
   * @since 1.1.0
   */
  public Trajectory withStates(Matrix newStates) {
    BitSet[] kept = Arrays.copyOf(fillers, Math.min(fillers.length, newStates.columns()));
    return new Trajectory(name, times, newStates.copy(), inputs, kept, places, firstPlace)
        .checked();
  }

  /**
   * Returns a copy with other inputs, N × m.
   *
   * @throws InvalidInputException if N differs or a value is not finite
   * @since 1.1.0
   */
  public Trajectory withInputs(Matrix newInputs) {
    return new Trajectory(name, times, states, newInputs.copy(), fillers, places, firstPlace)
        .checked();
  }

  /**
   * Returns a copy in which state i was measured at just the samples that pass the test. The other
   * cells should hold values near the truth, such as interpolated ones.
   *
   * @since 1.1.0
   */
  public Trajectory withMeasured(int i, IntPredicate measured) {
    BitSet[] marks = new BitSet[Math.max(fillers.length, Objects.checkIndex(i, stateCount()) + 1)];
    Arrays.setAll(marks, c -> c == i || c >= fillers.length ? new BitSet(0) : fillers[c]);
    for (int k = 0; k < size(); k++) {
      if (!measured.test(k)) {
        marks[i].set(k);
      }
    }
    return new Trajectory(name, times, states, inputs, marks, places, firstPlace);
  }

  /**
   * Returns a copy whose {@link #place} is the given function of the sample.
   *
   * @since 1.1.0
   */
  public Trajectory withPlaces(IntFunction<String> newPlaces) {
    return new Trajectory(name, times, states, inputs, fillers, newPlaces, 0);
  }

  /**
   * Returns the samples from {@code from} up to but not including {@code to}. They keep their
   * places, and which cells were measured.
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
        slice(inputs, from, to),
        Arrays.stream(fillers).map(marks -> marks.get(from, to)).toArray(BitSet[]::new),
        places,
        firstPlace + from);
  }

  private static Matrix slice(Matrix matrix, int from, int to) {
    int width = matrix.columns();
    return Matrix.wrap(
        to - from, width, Arrays.copyOfRange(matrix.data(), from * width, to * width));
  }
}
