package org.clmd.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one group's rows, in order, into trajectories. A row with a missing value ends one, and
 * is counted as dropped, as is a lone row between two such.
 */
public final class RunSplitter {
  /** The complaint about data that leave no trajectory. */
  public static final String NO_RUNS =
      "has no two complete rows in a row in one trajectory; check the columns chosen, and any that is mostly empty";

  private final String name;
  private final int states;
  private final int width;
  private final List<Trajectory> runs = new ArrayList<>();

  /** Rows of time, states and inputs. */
  private double[] rows = {};

  private @Nullable Places places;
  private int count;
  private long seen;
  private long dropped;
  private double last = Double.NEGATIVE_INFINITY;

  /** Gathers rows of 1 + states + inputs values. With no states, a zero stands in for them. */
  public RunSplitter(String name, int states, int inputs) {
    this.name = name;
    this.states = states;
    width = 1 + states + inputs;
  }

  /** Returns the complaint about a time that repeats or goes back. */
  public static String disorder(String time, boolean repeats, boolean grouped) {
    return "time "
        + time
        + (repeats ? " repeats the one before" : " is earlier than the one before")
        + "; drop or sort such rows"
        + (time.matches("00:[\\d:.,]+") && !repeats
            ? ", or add the date if the log passes midnight"
            : "")
        + (grouped ? "" : ", or name the column that tells runs apart with --group");
  }

  /** Returns whether a cell of the group column names no group, so that its row is dropped. */
  public static boolean namesNoGroup(String label) {
    return label.isEmpty() || label.equalsIgnoreCase("nan");
  }

  /** Returns the warning about dropped rows. */
  public static String droppedWarning(long dropped, long total) {
    return "dropped "
        + dropped
        + " of "
        + total
        + " rows that have an empty or NaN cell or stand alone; trajectories are split there";
  }

  /** Returns whether a row has every value. */
  public static boolean isComplete(double[] row) {
    for (double value : row) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the last time added, against which the caller checks the next. */
  public double lastTime() {
    return last;
  }

  /** Returns the number of rows so far, with those dropped. */
  public long seen() {
    return seen;
  }

  public long dropped() {
    return dropped;
  }

  /** Adds a row, and notes its place in the file, such as line 7. */
  public void add(double[] row, String rowName, long rowNumber) {
    if (isComplete(row)) {
      places = places == null ? new Places(rowName) : places;
      places.add(rowNumber);
    }
    add(row);
  }

  public void add(double[] row) {
    seen++;
    last = Double.isNaN(row[0]) ? last : row[0];
    if (!isComplete(row)) {
      dropped++;
      split();
      return;
    }
    if ((count + 1L) * width > rows.length) {
      if ((long) count * width > 1 << 29) {
        throw new InvalidInputException(
            "trajectory " + name + " has more than 500 million values; split it");
      }
      rows = Arrays.copyOf(rows, Math.max(8, 2 * count) * width);
    }
    System.arraycopy(row, 0, rows, count++ * width, width);
  }

  /** Ends the current trajectory. */
  public void split() {
    if (count > 1) {
      Trajectory run =
          Trajectory.of(
              runs.isEmpty() ? name : name + " (part " + (runs.size() + 1) + ")",
              columns(0, 1).data(),
              states == 0 ? Matrix.zeros(count, 1) : columns(1, states),
              columns(1 + states, width - 1 - states));
      runs.add(places == null ? run : run.withPlaces(places));
    }
    dropped += count == 1 ? 1 : 0;
    count = 0;
    places = null;
    rows = new double[0];
  }

  private Matrix columns(int first, int size) {
    Matrix columns = Matrix.zeros(count, size);
    for (int k = 0; k < count; k++) {
      System.arraycopy(rows, k * width + first, columns.data(), k * size, size);
    }
    return columns;
  }

  public List<Trajectory> finish() {
    split();
    return runs;
  }
}
