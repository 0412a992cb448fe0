package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TrajectoryMarksTest {
  private final Trajectory plain =
      Trajectory.of(new double[] {0, 1, 2, 3}, new double[][] {{0, 1}, {2, 3}, {4, 5}, {6, 7}});
  private final Trajectory marked =
      plain.withMeasured(1, k -> k != 2).withPlaces(k -> "line " + (k + 10));

  @Test
  void aPlainRunIsMeasuredAndCountsItsRows() {
    assertThat(plain.fullyMeasured()).isTrue();
    assertThat(plain.measured(2, 1)).isTrue();
    assertThat(plain.slice(1, 4).place(1)).isEqualTo("row 2");
  }

  @Test
  void slicesAndCopiesKeepMarksAndPlaces() {
    Trajectory copy =
        Trajectories.of(marked.slice(1, 4))
            .get(0)
            .withStates(Matrix.zeros(3, 3))
            .withInputs(Matrix.zeros(3, 1));
    assertThat(copy.measured(1, 1)).isFalse();
    assertThat(copy.measured(1, 0) && copy.measured(1, 2) && copy.measured(2, 1)).isTrue();
    assertThat(copy.place(1)).isEqualTo("line 12");
    assertThat(marked.slice(0, 2).fullyMeasured()).isTrue();
    assertThat(marked.withMeasured(1, k -> true).fullyMeasured()).isTrue();
    assertThat(marked.fullyMeasured()).isFalse();
  }

  @Test
  void aCopyIsChecked() {
    assertThatThrownBy(() -> marked.withStates(Matrix.zeros(3, 2)))
        .isInstanceOf(InvalidInputException.class);
  }
}
