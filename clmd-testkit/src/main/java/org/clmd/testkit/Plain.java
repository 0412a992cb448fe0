package org.clmd.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.clmd.api.Matrix;

/** Seeded data and the plainest possible arithmetic, to check others' against. */
final class Plain {
  @FunctionalInterface
  interface Entries {
    double at(int i, int j);
  }

  private Plain() {}

  static Matrix matrix(int rows, int columns, Entries entries) {
    return Matrix.wrap(
        rows,
        columns,
        IntStream.range(0, rows * columns)
            .mapToDouble(k -> entries.at(k / columns, k % columns))
            .toArray());
  }

  static Matrix random(long seed, int rows, int columns) {
    return Matrix.wrap(
        rows, columns, new Random(seed).doubles((long) rows * columns, -1, 1).toArray());
  }

  static Matrix times(Matrix a, Matrix b) {
    return matrix(
        a.rows(),
        b.columns(),
        (i, j) ->
            IntStream.range(0, a.columns()).mapToDouble(k -> a.get(i, k) * b.get(k, j)).sum());
  }

  static Matrix diagonal(double... values) {
    return matrix(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
  }

  /** Returns a product of two reflections. */
  static Matrix orthogonal(long seed, int size) {
    return times(reflection(random(seed, size, 1)), reflection(random(~seed, size, 1)));
  }

  private static Matrix reflection(Matrix v) {
    double squares = times(v.transpose(), v).get(0, 0);
    return matrix(
        v.rows(), v.rows(), (i, j) -> (i == j ? 1 : 0) - 2 * v.get(i, 0) * v.get(j, 0) / squares);
  }

  static double largest(Matrix a) {
    return Arrays.stream(a.data()).map(Math::abs).max().orElse(0);
  }

  /** Asserts equality relative to the largest expected entry. */
  static void assertClose(String what, Matrix actual, Matrix expected, double tolerance) {
    Assertions.assertThat(List.of(actual.rows(), actual.columns()))
        .as("shape of " + what)
        .isEqualTo(List.of(expected.rows(), expected.columns()));
    Assertions.assertThat(
            largest(
                matrix(
                    actual.rows(),
                    actual.columns(),
                    (i, j) -> actual.get(i, j) - expected.get(i, j))))
        .as("error in " + what)
        .isLessThanOrEqualTo(tolerance * largest(expected));
  }

  /**
   * Asserts symmetry, and that elimination meets only positive pivots once rounding is forgiven.
   */
  static void assertPositiveSemidefinite(Matrix matrix) {
    assertClose("symmetry", matrix.transpose(), matrix, 1e-13);
    Matrix a = matrix.copy();
    for (int k = 0; k < a.rows(); k++) {
      double pivot = a.get(k, k) + 1e-10 * largest(matrix);
      Assertions.assertThat(pivot).as("pivot " + k + " of the kernel matrix").isPositive();
      for (int i = k + 1; i < a.rows(); i++) {
        for (int j = k + 1; j < a.rows(); j++) {
          a.set(i, j, a.get(i, j) - a.get(i, k) * a.get(k, j) / pivot);
        }
      }
    }
  }
}
