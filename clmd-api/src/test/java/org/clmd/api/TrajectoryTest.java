package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TrajectoryTest {
  private static final double[][] ROWS = {{1}, {2}, {3}};

  @Test
  void faultsNameTheTrajectoryTheRowAndTheRemedy() {
    assertThatThrownBy(() -> Trajectory.of("A", new double[] {0, 1, 1}, ROWS, ROWS))
        .hasMessageContainingAll("trajectory A, row 2", "does not increase", "sort");
    assertThatThrownBy(
            () ->
                Trajectory.of(
                    "A", new double[] {0, 1, 2}, ROWS, new double[][] {{0}, {Double.NaN}, {0}}))
        .hasMessageContainingAll("trajectory A, row 1", "input 1 is NaN", "drop");
    assertThatThrownBy(() -> Trajectory.of("A", new double[] {0, 1}, ROWS, ROWS))
        .hasMessageContainingAll("2 times", "3 state rows");
    assertThatThrownBy(
            () ->
                Trajectories.of(
                    Trajectory.of(new double[] {0, 1, 2}, ROWS, ROWS),
                    Trajectory.of(new double[] {0, 1, 2}, ROWS)))
        .hasMessageContainingAll("trajectory 2", "same columns");
  }
}
