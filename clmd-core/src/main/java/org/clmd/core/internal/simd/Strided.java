package org.clmd.core.internal.simd;

import org.clmd.api.Matrix;

/** A view of part of an array as a matrix, possibly transposed. */
public final class Strided {
  final double[] data;
  final int at;
  final int rowStep;
  final int columnStep;

  private Strided(double[] data, int at, int rowStep, int columnStep) {
    this.data = data;
    this.at = at;
    this.rowStep = rowStep;
    this.columnStep = columnStep;
  }

  /** Views contiguous rows that start {@code rowStep} apart, from index {@code at}. */
  public static Strided rows(double[] data, int at, int rowStep) {
    return new Strided(data, at, rowStep, 1);
  }

  /** Views a matrix from entry (i, j). */
  public static Strided of(Matrix matrix, int i, int j) {
    return rows(matrix.data(), i * matrix.columns() + j, matrix.columns());
  }

  /** Views the same entries transposed. */
  public Strided transpose() {
    return new Strided(data, at, columnStep, rowStep);
  }

  int index(int i, int j) {
    return at + i * rowStep + j * columnStep;
  }
}
