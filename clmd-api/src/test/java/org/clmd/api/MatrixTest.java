package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import org.junit.jupiter.api.Test;

class MatrixTest {
  @Test
  void noIndexOutOfRangeReachesAnotherEntry() {
    Matrix a = Matrix.zeros(2, 2);
    for (int[] at : new int[][] {{0, 2}, {1, -1}, {-1, 2}, {2, 0}, {Integer.MIN_VALUE, 0}}) {
      assertThatIndexOutOfBoundsException().isThrownBy(() -> a.get(at[0], at[1]));
      assertThatIndexOutOfBoundsException().isThrownBy(() -> a.set(at[0], at[1], 1));
    }
    assertThatIndexOutOfBoundsException().isThrownBy(() -> a.row(2));
  }
}
