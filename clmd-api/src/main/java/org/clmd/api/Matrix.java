package org.clmd.api;

import java.util.Arrays;
import java.util.Objects;

/**
 * A dense matrix over a plain row-major array, as backends exchange them. It is a mutable view and
 * does not copy the array. A row or column out of range throws {@link IndexOutOfBoundsException}.
 */
public final class Matrix {
  private final int rows;
  private final int columns;
  private final double[] data;

  private Matrix(int rows, int columns, double[] data) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  /**
   * Returns a matrix of zeros.
   *
   * @throws InvalidInputException if it would not fit in one array
   */
  public static Matrix zeros(int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > Integer.MAX_VALUE - 8) {
      throw new InvalidInputException(
          "a " + rows + " x " + columns + " matrix does not fit in an array");
    }
    return new Matrix(rows, columns, new double[rows * columns]);
  }

  /**
   * Views {@code data} as a matrix whose entry (i, j) is {@code data[i * columns + j]}.
   *
   * @throws InvalidInputException if the length is not rows × columns
   */
  public static Matrix wrap(int rows, int columns, double[] data) {
    if (rows < 0 || columns < 0 || (long) rows * columns != data.length) {
      throw new InvalidInputException(
          data.length + " values do not make a " + rows + " x " + columns + " matrix");
    }
    return new Matrix(rows, columns, data);
  }

  /**
   * Copies an array of rows.
   *
   * @throws InvalidInputException if the rows differ in length
   */
  public static Matrix of(double[]... rows) {
    Matrix matrix = zeros(rows.length, rows.length == 0 ? 0 : rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != matrix.columns) {
        throw new InvalidInputException(
            "row " + i + " has " + rows[i].length + " values but row 0 has " + matrix.columns);
      }
      System.arraycopy(rows[i], 0, matrix.data, i * matrix.columns, matrix.columns);
    }
    return matrix;
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns;
  }

  /** Returns the backing array itself, row after row. */
  public double[] data() {
    return data;
  }

  /** Returns entry (i, j). */
  public double get(int i, int j) {
    return data[index(i, j)];
  }

  /** Sets entry (i, j). */
  public void set(int i, int j, double value) {
    data[index(i, j)] = value;
  }

  /** The compiler knows these checks, and lifts them out of loops. */
  private int index(int i, int j) {
    return Objects.checkIndex(i, rows) * columns + Objects.checkIndex(j, columns);
  }

  /** Returns a copy of row i. */
  public double[] row(int i) {
    return Arrays.copyOfRange(data, Objects.checkIndex(i, rows) * columns, (i + 1) * columns);
  }

  /** Returns a copy. */
  public Matrix copy() {
    return new Matrix(rows, columns, data.clone());
  }

  /** Returns a transposed copy. */
  public Matrix transpose() {
    Matrix result = zeros(columns, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.data[j * rows + i] = data[i * columns + j];
      }
    }
    return result;
  }

  /** Returns a copy as an array of rows. */
  public double[][] toArray() {
    double[][] result = new double[rows][];
    Arrays.setAll(result, this::row);
    return result;
  }

  /** Returns whether no entry is infinite or NaN. */
  public boolean isFinite() {
    for (double value : data) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
