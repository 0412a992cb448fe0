package org.clmd.io.internal.runs;

import java.util.Arrays;
import org.clmd.api.InvalidInputException;

/** Rows of a time and values, NaN where a cell is blank, each with its number in the file. */
public final class RowBuffer {
  private static final int MAX_VALUES = 1 << 29;

  /** The time and the values. */
  final int width;

  private double[] cells = {};
  private long[] numbers = {};
  private int size;

  public RowBuffer(int width) {
    this.width = width;
  }

  public int size() {
    return size;
  }

  public void add(double[] row, long number) {
    add(row, 0, number);
  }

  void add(RowBuffer other, int k) {
    add(other.cells, k * width, other.numbers[k]);
  }

  private void add(double[] source, int from, long number) {
    if (size == numbers.length) {
      if ((long) size * width > MAX_VALUES) {
        throw new InvalidInputException("a trajectory has more than 500 million values; split it");
      }
      numbers = Arrays.copyOf(numbers, Math.max(8, size + size / 2));
      cells = Arrays.copyOf(cells, numbers.length * width);
    }
    System.arraycopy(source, from, cells, size * width, width);
    numbers[size++] = number;
  }

  /** Moves the rows from k on to a new buffer. */
  RowBuffer cut(int k) {
    RowBuffer rest = new RowBuffer(width);
    for (int at = k; at < size; at++) {
      rest.add(this, at);
    }
    size = k;
    return rest;
  }

  double time(int k) {
    return cells[k * width];
  }

  /** Returns a cell; column 0 is the time. */
  double get(int k, int column) {
    return cells[k * width + column];
  }

  void set(int k, int column, double value) {
    cells[k * width + column] = value;
  }

  long number(int k) {
    return numbers[k];
  }

  boolean isComplete(int k) {
    for (int at = k * width; at < (k + 1) * width; at++) {
      if (Double.isNaN(cells[at])) {
        return false;
      }
    }
    return true;
  }

  boolean areEqual(int a, int b) {
    return Arrays.equals(cells, a * width, (a + 1) * width, cells, b * width, (b + 1) * width);
  }

  boolean increases() {
    for (int k = 0; k < size; k++) {
      if (!(time(k) > (k == 0 ? Double.NEGATIVE_INFINITY : time(k - 1)))) {
        return false;
      }
    }
    return true;
  }
}
